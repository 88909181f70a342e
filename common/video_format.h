#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace zoe {

inline constexpr int kMaxPictureSize = 16384;
inline constexpr int kMaxPlanes = 3;

enum class ChromaFormat : uint8_t { kGrey, k420, k422, k444 };

/// The shape of a picture. Plane 0 is luma.
struct Geometry {
  int width = 0;
  int height = 0;
  ChromaFormat chroma = ChromaFormat::k420;
  int bit_depth = 8;  ///< 8, stored as uint8_t, or 10, stored as uint16_t.

  int planes() const { return chroma == ChromaFormat::kGrey ? 1 : kMaxPlanes; }
  int shift_x(int plane) const { return plane > 0 && chroma != ChromaFormat::k444 ? 1 : 0; }
  int shift_y(int plane) const { return plane > 0 && chroma == ChromaFormat::k420 ? 1 : 0; }
  int plane_width(int plane) const { return (width + shift_x(plane)) >> shift_x(plane); }
  int plane_height(int plane) const { return (height + shift_y(plane)) >> shift_y(plane); }
  int bytes_per_sample() const { return bit_depth > 8 ? 2 : 1; }
  int max_sample() const { return (1 << bit_depth) - 1; }

  /// The size of one frame of planar raw video.
  int64_t frame_bytes() const {
    int64_t samples = 0;
    for (int plane = 0; plane < planes(); ++plane) samples += int64_t{plane_width(plane)} * plane_height(plane);
    return samples * bytes_per_sample();
  }

  bool operator==(const Geometry&) const = default;
};

struct Rational {
  uint32_t num = 0;
  uint32_t den = 1;

  double value() const { return static_cast<double>(num) / den; }
  bool operator==(const Rational&) const = default;
};

enum class ColourRange : uint8_t { kUnspecified, kLimited, kFull };
enum class ChromaSiting : uint8_t { kUnspecified, kLeft, kCentre, kTopLeft, kTop, kBottomLeft, kBottom };
enum class FieldOrder : uint8_t { kProgressive, kTopFirst, kBottomFirst, kMixed, kUnspecified };

/// Code points of ITU-T H.273, in which 2 means unspecified.
struct ColourDescription {
  uint8_t primaries = 2;
  uint8_t transfer = 2;
  uint8_t matrix = 2;

  bool operator==(const ColourDescription&) const = default;
};

/// SMPTE ST 2086.
struct MasteringDisplay {
  std::array<uint16_t, 8> chromaticities{};  ///< x and y of red, green, blue and white, in units of 0.00002.
  uint32_t max_luminance = 0;                ///< In units of 0.0001 cd/m².
  uint32_t min_luminance = 0;

  bool operator==(const MasteringDisplay&) const = default;
};

/// In cd/m².
struct ContentLight {
  uint16_t max_content = 0;
  uint16_t max_frame_average = 0;

  bool operator==(const ContentLight&) const = default;
};

/// All that describes a video apart from its samples. Only the geometry affects coding; the rest is carried along.
struct VideoFormat {
  Geometry geometry;
  Rational frame_rate{25, 1};
  Rational sample_aspect{0, 1};  ///< A numerator of 0 means unknown.
  ColourRange range = ColourRange::kUnspecified;
  ChromaSiting siting = ChromaSiting::kUnspecified;
  FieldOrder field_order = FieldOrder::kProgressive;
  ColourDescription colour{};
  std::optional<MasteringDisplay> mastering_display{};
  std::optional<ContentLight> content_light{};

  bool operator==(const VideoFormat&) const = default;
};

/// Throws Error unless the codec supports pictures of this shape.
void check_geometry(const Geometry& geometry);

/// Throws StreamError if the picture has more pixels than the caller allows.
void check_pixels(const Geometry& geometry, int limit);

}  // namespace zoe
