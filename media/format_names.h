#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/plane_view.h"
#include "common/video_format.h"

namespace zoe {

struct NamedSize {
  std::string_view name;  ///< Empty for a size that is common but has no name.
  Size size;
};

std::span<const NamedSize> common_sizes();

/// Reads "352x288" or a name such as "cif" or "1080p", in either case.
std::optional<Size> parse_size(std::string_view text);

/// Reads "25", "30000/1001", "30000:1001", "29.97" or "29,97". The last two mean the exact NTSC rate.
std::optional<Rational> parse_frame_rate(std::string_view text);

/// "25" or "30000/1001".
std::string frame_rate_text(Rational rate);

/// FFmpeg's name for planar video of this geometry, such as "yuv420p10le".
std::string pixel_format_name(const Geometry& geometry);

/// Such as "352x288 yuv420p".
std::string geometry_text(const Geometry& geometry);

}  // namespace zoe
