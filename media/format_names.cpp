#include "media/format_names.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "media/text.h"

namespace zoe {
namespace {

constexpr auto kCommonSizes = std::to_array<NamedSize>({
    {"sqcif", {128, 96}},    {"qcif", {176, 144}},    {"qvga", {320, 240}}, {"sif", {352, 240}},
    {"cif", {352, 288}},     {"", {416, 240}},        {"", {480, 270}},     {"360p", {640, 360}},
    {"vga", {640, 480}},     {"4cif", {704, 576}},    {"", {720, 480}},     {"", {720, 576}},
    {"", {832, 480}},        {"", {854, 480}},        {"540p", {960, 540}}, {"xga", {1024, 768}},
    {"720p", {1280, 720}},   {"1080p", {1920, 1080}}, {"", {1920, 1088}},   {"1440p", {2560, 1440}},
    {"2160p", {3840, 2160}}, {"", {4096, 2160}},
});

std::optional<Rational> lowest_terms(std::optional<uint32_t> num, std::optional<uint32_t> den) {
  if (!num || !den || *num == 0 || *den == 0) return std::nullopt;
  const uint32_t divisor = std::gcd(*num, *den);
  return Rational{*num / divisor, *den / divisor};
}

}  // namespace

std::span<const NamedSize> common_sizes() { return kCommonSizes; }

std::optional<Size> parse_size(std::string_view text) {
  const std::string lower = lower_case(text);
  for (const auto& [name, size] : kCommonSizes) {
    if (!name.empty() && name == lower) return size;
  }
  const size_t cross = lower.find('x');
  if (cross == std::string::npos) return std::nullopt;
  const std::optional<int> width = to_number<int>(text.substr(0, cross));
  const std::optional<int> height = to_number<int>(text.substr(cross + 1));
  if (!width || !height || *width < 1 || *height < 1) return std::nullopt;
  return Size{*width, *height};
}

std::optional<Rational> ntsc_rate_near(double rate) {
  for (const uint32_t nominal : {15, 24, 30, 48, 60, 120, 240}) {
    if (std::abs(rate - nominal / 1.001) < 0.0051) return Rational{nominal * 1000, 1001};
  }
  return std::nullopt;
}

std::optional<Rational> parse_frame_rate(std::string_view text) {
  if (const size_t bar = text.find_first_of("/:"); bar != std::string_view::npos) {
    return lowest_terms(to_number<uint32_t>(text.substr(0, bar)), to_number<uint32_t>(text.substr(bar + 1)));
  }
  std::string decimal(text);
  std::ranges::replace(decimal, ',', '.');
  const double rate = to_number<double>(decimal).value_or(0);
  if (rate <= 0 || rate > 1e6) return std::nullopt;
  if (const std::optional<Rational> exact = ntsc_rate_near(rate)) return exact;
  return lowest_terms(static_cast<uint32_t>(std::lround(rate * 1000)), 1000);
}

std::string frame_rate_text(Rational rate) {
  return rate.den == 1 ? fmt::format("{}", rate.num) : fmt::format("{}/{}", rate.num, rate.den);
}

std::string pixel_format_name(const Geometry& geometry) {
  constexpr std::array kNames{"gray", "yuv420p", "yuv422p", "yuv444p"};
  return fmt::format("{}{}", kNames[static_cast<int>(geometry.chroma)], geometry.bit_depth > 8 ? "10le" : "");
}

std::string geometry_text(const Geometry& geometry) {
  return fmt::format("{}x{} {}", geometry.width, geometry.height, pixel_format_name(geometry));
}

}  // namespace zoe
