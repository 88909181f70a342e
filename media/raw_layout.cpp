#include "media/raw_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "common/error.h"
#include "media/byte_rows.h"
#include "media/text.h"

namespace zoe {
namespace {

static_assert(std::endian::native == std::endian::little, "deep samples are read and written as they lie in memory");

struct NamedLayout {
  std::string_view names;
  RawLayout layout;
};

using enum ChromaFormat;
constexpr auto kLayouts = std::to_array<NamedLayout>({
    {"yuv420p i420 iyuv yuv420 420p", {k420}},
    {"yv12", {.chroma = k420, .v_first = true}},
    {"nv12", {k420, 8, Packing::kSemiPlanar}},
    {"nv21", {.chroma = k420, .packing = Packing::kSemiPlanar, .v_first = true}},
    {"yuv422p i422 yuv422", {k422}},
    {"yv16", {.chroma = k422, .v_first = true}},
    {"nv16", {k422, 8, Packing::kSemiPlanar}},
    {"yuyv422 yuyv yuy2", {k422, 8, Packing::kLumaFirst}},
    {"yvyu422 yvyu", {.chroma = k422, .packing = Packing::kLumaFirst, .v_first = true}},
    {"uyvy422 uyvy", {k422, 8, Packing::kChromaFirst}},
    {"yuv444p i444 yuv444", {k444}},
    {"gray grey gray8 y800 mono yuv400p", {kGrey}},
    {"p010", {.chroma = k420, .bits = 10, .packing = Packing::kSemiPlanar, .high_aligned = true}},
    {"yuv420p10 i010", {k420, 10}},
    {"yuv422p10 i210", {k422, 10}},
    {"yuv444p10 i410", {k444, 10}},
    {"gray10 grey10 mono10", {kGrey, 10}},
    {"yuv420p12", {k420, 12}},
    {"yuv422p12", {k422, 12}},
    {"yuv444p12", {k444, 12}},
    {"gray12 grey12 mono12", {kGrey, 12}},
});

/// The number of leading planes that are stored whole.
int separate_planes(const RawLayout& layout, const Geometry& geometry) {
  if (layout.packing == Packing::kPlanar) return geometry.planes();
  return layout.packing == Packing::kSemiPlanar ? 1 : 0;
}

/// Brings two-byte samples to 10 bits. Returns the bits that were set in any of them before.
unsigned normalise_depth(Picture& picture, int stored_bits) {
  const Geometry& geometry = picture.geometry();
  uint16_t used_bits = 0;
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    for (int y = 0; y < geometry.plane_height(plane); ++y) {
      const std::span row(picture.plane<uint16_t>(plane).row(y), geometry.plane_width(plane));
      for (const uint16_t sample : row) used_bits |= sample;
      if (stored_bits == 10) continue;
      for (uint16_t& sample : row) sample = std::min(((sample << (16 - stored_bits)) + 32) >> 6, 1023);
    }
  }
  return used_bits;
}

}  // namespace

int64_t RawLayout::frame_bytes(Size size) const {
  const bool in_pairs = packing == Packing::kLumaFirst || packing == Packing::kChromaFirst;
  return geometry({in_pairs ? round_up(size.width, 2) : size.width, size.height}).frame_bytes();
}

std::optional<RawLayout> parse_pixel_format(std::string_view name) {
  const std::string lower = lower_case(name);
  for (const auto& [names, layout] : kLayouts) {
    for (const std::string_view known : split_at(names, " ")) {
      if (lower == known || (layout.bits > 8 && lower == std::string(known) + "le")) return layout;
    }
  }
  return std::nullopt;
}

int64_t FrameUnpacker::read(InputFile& file, Picture& picture, int64_t frame) {
  const Geometry& geometry = picture.geometry();
  const int64_t frame_bytes = layout_.frame_bytes({geometry.width, geometry.height});
  rows_.clear();
  for (int plane = 0; plane < separate_planes(layout_, geometry); ++plane) {
    append_rows(rows_, picture, layout_.v_first && plane > 0 ? 3 - plane : plane);
  }
  if (layout_.packing != Packing::kPlanar) {
    size_t rest = frame_bytes;
    for (const iovec& row : rows_) rest -= row.iov_len;
    interleaved_.resize(rest / sizeof(uint16_t));
    rows_.push_back({interleaved_.data(), rest});
  }
  if (const auto count = static_cast<int64_t>(file.read(rows_)); count < frame_bytes) return count;

  if (layout_.packing != Packing::kPlanar) {
    with_pixel_type(geometry, [&]<class Pixel>(Pixel) { deinterleave<Pixel>(picture); });
  }
  if (layout_.bits > 8) {
    const int stored_bits = layout_.high_aligned ? 16 : layout_.bits;
    if (normalise_depth(picture, stored_bits) >> stored_bits != 0) {
      throw Error(fmt::format("frame {} of {} has samples above {}, the most that {} bits hold; check its pixel format",
                              frame, file.name(), (1 << stored_bits) - 1, stored_bits));
    }
  }
  return frame_bytes;
}

template <class Pixel>
void FrameUnpacker::deinterleave(Picture& picture) const {
  const Geometry& geometry = picture.geometry();
  const bool with_luma = layout_.packing != Packing::kSemiPlanar;
  const int group = with_luma ? 4 : 2;  // The samples that go with one pair of chroma.
  const PlaneView<const Pixel> source{reinterpret_cast<const Pixel*>(interleaved_.data()),
                                      ptrdiff_t{geometry.plane_width(1)} * group};
  const auto extract = [&](int plane, int first, int step) {
    for (int y = 0; y < geometry.plane_height(plane); ++y) {
      const Pixel* from = source.row(y) + first;
      Pixel* to = picture.plane<Pixel>(plane).row(y);
      for (ptrdiff_t x = 0, width = geometry.plane_width(plane); x < width; ++x) to[x] = from[x * step];
    }
  };
  const int first_chroma = layout_.packing == Packing::kLumaFirst ? 1 : 0;
  if (with_luma) extract(0, 1 - first_chroma, 2);
  extract(layout_.v_first ? 2 : 1, first_chroma, group);
  extract(layout_.v_first ? 1 : 2, first_chroma + group / 2, group);
}

}  // namespace zoe
