#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lab/report/markup.h"
#include "lab/report/palette.h"
#include "lab/report/scale.h"

namespace zoe {

struct PlotPoint {
  double x = 0;
  double y = 0;
  std::string tooltip{};  ///< Empty for the series' name and both values.
  std::string label{};    ///< Written beside the point.
  bool ringed = false;    ///< Marks the point out from the others.
};

enum class SeriesKind : uint8_t {
  kCurve,   ///< A line with a marker at each point.
  kLine,    ///< A line alone.
  kPoints,  ///< Markers alone.
  kBars,    ///< Bars up from zero. Series that share an x overlap, so shift them to stand side by side.
};

struct Series {
  std::string name;  ///< For the legend, which leaves out a series without one.
  std::vector<PlotPoint> points{};
  SeriesKind kind = SeriesKind::kCurve;
  std::optional<Style> style{};  ///< By default series_style() of its place in the plot.
};

struct Plot {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series{};
  double width = 560;
  double height = 360;  ///< Without the legend, which takes the rows that it needs below.
};

/// The plot as an SVG drawing. Points that an axis cannot show, such as infinite PSNR, are left out.
Markup draw(const Plot& plot);

}  // namespace zoe
