#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "common/frame_type.h"

namespace zoe {

/// Okabe and Ito's colours, which readers with any common colour blindness can tell apart. Their yellow is left out
/// because it is faint on white.
namespace colour {
inline constexpr std::string_view kBlue = "#0072b2";
inline constexpr std::string_view kVermilion = "#d55e00";
inline constexpr std::string_view kGreen = "#009e73";
inline constexpr std::string_view kPurple = "#cc79a7";
inline constexpr std::string_view kOrange = "#e69f00";
inline constexpr std::string_view kSky = "#56b4e9";
inline constexpr std::string_view kInk = "#222222";
inline constexpr std::string_view kGrey = "#767676";
inline constexpr std::string_view kSilver = "#bbbbbb";
inline constexpr std::string_view kGrid = "#e4e4e4";
}  // namespace colour

enum class Marker : uint8_t { kCircle, kSquare, kTriangle, kDiamond, kWedge, kPlus };

/// How a series is drawn.
struct Style {
  std::string_view colour = colour::kBlue;
  Marker marker = Marker::kCircle;
  std::string_view dashes{};  ///< As SVG's stroke-dasharray; empty for a solid line.
};

inline constexpr std::array kSeriesColours = {colour::kBlue,   colour::kVermilion, colour::kGreen, colour::kPurple,
                                              colour::kOrange, colour::kSky,       colour::kInk};
inline constexpr std::array<std::string_view, 6> kSeriesDashes = {"", "6 3", "2 2", "8 3 2 3", "12 3", "8 2 2 2 2 2"};
inline constexpr size_t kMarkerCount = 6;

/// The first 42 styles differ from each other in colour or marker.
constexpr Style series_style(size_t index) {
  return {kSeriesColours[index % kSeriesColours.size()], static_cast<Marker>(index % kMarkerCount),
          kSeriesDashes[index / kSeriesColours.size() % kSeriesDashes.size()]};
}

constexpr Style frame_style(FrameType type) {
  constexpr std::array<Style, 3> kStyles = {
      {{colour::kVermilion, Marker::kSquare}, {colour::kBlue, Marker::kTriangle}, {colour::kGreen, Marker::kCircle}}};
  return kStyles[static_cast<size_t>(type)];
}

}  // namespace zoe
