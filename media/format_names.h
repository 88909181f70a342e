#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/plane_view.h"
#include "common/video_format.h"

namespace zoe {

/// In the order of their enumerations.
inline constexpr std::array<std::string_view, 3> kRangeNames{"", "limited", "full"};
inline constexpr std::array<std::string_view, 7> kSitingNames{"",    "left",       "center", "topleft",
                                                              "top", "bottomleft", "bottom"};
inline constexpr std::array<std::string_view, 5> kFieldOrderNames{"progressive", "top-first", "bottom-first", "mixed",
                                                                  ""};

struct NamedSize {
  std::string_view name;  ///< Empty for a size that is common but has no name.
  Size size;
};

std::span<const NamedSize> common_sizes();

/// Reads "352x288" or a name such as "cif" or "1080p", in either case.
std::optional<Size> parse_size(std::string_view text);

/// Reads "25", "30000/1001", "30000:1001", "29.97" or "29,97". The last two mean the exact NTSC rate.
std::optional<Rational> parse_frame_rate(std::string_view text);

/// The exact NTSC rate, such as 60000/1001, of which `rate` is a rounded form, if any.
std::optional<Rational> ntsc_rate_near(double rate);

/// "25" or "30000/1001".
std::string frame_rate_text(Rational rate);

/// FFmpeg's name for planar video of this geometry, such as "yuv420p10le".
std::string pixel_format_name(const Geometry& geometry);

/// In lower case; empty if unspecified.
inline std::string_view name_of(ColourRange range) { return kRangeNames[static_cast<int>(range)]; }
inline std::string_view name_of(ChromaSiting siting) { return kSitingNames[static_cast<int>(siting)]; }
inline std::string_view name_of(FieldOrder order) { return kFieldOrderNames[static_cast<int>(order)]; }

/// Such as "352x288 yuv420p".
std::string geometry_text(const Geometry& geometry);

}  // namespace zoe
