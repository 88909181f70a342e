#include "lab/inspect/shading.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace zoe {
namespace {

/// From dark violet through green to yellow. Its lightness rises evenly, so it can be read without seeing hue.
Rgb ramp(double position) {
  constexpr std::array<Rgb, 5> kStops = {{{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}};
  const double scaled = std::clamp(position, 0.0, 1.0) * (kStops.size() - 1);
  const size_t below = std::min(static_cast<size_t>(scaled), kStops.size() - 2);
  return mix(kStops[below], kStops[below + 1], scaled - static_cast<double>(below));
}

Shading mode_shading() {
  const std::vector<LegendEntry> legend = {{"intra", {213, 94, 0}},
                                           {"inter", {0, 114, 178}},
                                           {"merge", {0, 158, 115}},
                                           {"skip", {187, 187, 187}},
                                           {"copy", {204, 121, 167}}};
  return {legend, [legend](const InspectedBlock& block) {
            const auto entry = std::ranges::find(legend, block.mode, &LegendEntry::label);
            return entry == legend.end() ? Rgb{} : entry->colour;
          }};
}

Shading qp_shading(std::span<const InspectedBlock> blocks) {
  constexpr int kMostEntries = 6;
  const int lowest = blocks.empty() ? 0 : std::ranges::min_element(blocks, {}, &InspectedBlock::qp)->qp;
  const int span = blocks.empty() ? 0 : std::ranges::max_element(blocks, {}, &InspectedBlock::qp)->qp - lowest;
  // Bright means many bits here too.
  const auto colour_at = [=](int qp) { return ramp(span == 0 ? 0.5 : 1 - static_cast<double>(qp - lowest) / span); };
  Shading result{{}, [=](const InspectedBlock& block) { return colour_at(block.qp); }};
  const int steps = std::min(span, kMostEntries - 1);
  for (int step = 0; step <= steps; ++step) {
    const int qp = lowest + step * span / std::max(steps, 1);
    result.legend.push_back({fmt::format("QP {}", qp), colour_at(qp)});
  }
  return result;
}

/// By bits for each pixel, or large blocks would look costly merely for being large.
Shading bits_shading() {
  const auto colour_at = [](double log2) { return ramp((log2 - kLeastBitsLog2) / (kMostBitsLog2 - kLeastBitsLog2)); };
  Shading result{
      {}, [=](const InspectedBlock& block) { return colour_at(std::log2(total_of(block.bits) / block.rect.area())); }};
  for (int log2 = kLeastBitsLog2; log2 <= kMostBitsLog2; log2 += 2) {
    const std::string bits = log2 < 0 ? fmt::format("1/{}", 1 << -log2) : std::to_string(1 << log2);
    result.legend.push_back({log2 == kMostBitsLog2 ? bits + " bits a pixel" : bits, colour_at(log2)});
  }
  return result;
}

}  // namespace

Shading shading(Shade shade, std::span<const InspectedBlock> blocks) {
  switch (shade) {
    case Shade::kModes: return mode_shading();
    case Shade::kQp: return qp_shading(blocks);
    default: return bits_shading();
  }
}

Rgb mix(Rgb first, Rgb second, double share) {
  const auto channel = [&](uint8_t Rgb::*member) {
    return static_cast<uint8_t>(std::lround(first.*member + share * (second.*member - first.*member)));
  };
  return {channel(&Rgb::red), channel(&Rgb::green), channel(&Rgb::blue)};
}

std::string css_colour(Rgb colour) { return fmt::format("#{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue); }

}  // namespace zoe
