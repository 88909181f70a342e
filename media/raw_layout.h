#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/picture.h"
#include "media/input_file.h"

namespace zoe {

enum class Packing : uint8_t {
  kPlanar,
  kSemiPlanar,  ///< A plane of luma, then one of chroma pairs.
  kLumaFirst,   ///< Y U Y V.
  kChromaFirst  ///< U Y V Y.
};

/// How the samples of an uncompressed frame are stored. Deeper ones take two bytes, the low one first.
struct RawLayout {
  ChromaFormat chroma = ChromaFormat::k420;
  int bits = 8;  ///< More than 10 are rounded to 10.
  Packing packing = Packing::kPlanar;
  bool v_first = false;
  bool high_aligned = false;  ///< The bits fill the top of their 16.

  Geometry geometry(Size size) const { return {size.width, size.height, chroma, bits > 8 ? 10 : 8}; }
  int64_t frame_bytes(Size size) const;
};

/// Reads one of FFmpeg's names or a FourCC, in either case.
std::optional<RawLayout> parse_pixel_format(std::string_view name);

/// A sample of the names that parse_pixel_format() knows, for messages.
inline constexpr std::string_view kPixelFormatNames =
    "yuv420p (i420), yv12, nv12, nv21, yuv422p, yuyv, uyvy, yuv444p, gray, p010, yuv420p10, yuv422p10, yuv444p10 or "
    "gray10";

/// Moves uncompressed frames from a file into pictures.
class FrameUnpacker {
 public:
  explicit FrameUnpacker(const RawLayout& layout) : layout_(layout) {}

  /// Returns the bytes consumed: fewer than a frame's if the file ends. Throws Error for samples that do not fit the
  /// layout's bits; `frame` is the index to name then.
  int64_t read(InputFile& file, Picture& picture, int64_t frame);

 private:
  template <class Pixel>
  void deinterleave(Picture& picture) const;

  RawLayout layout_;
  std::vector<iovec> rows_;
  std::vector<uint16_t> interleaved_;
};

}  // namespace zoe
