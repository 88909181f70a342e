#include "lab/report/plot.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "lab/report/legend.h"
#include "lab/report/svg.h"

namespace zoe {
namespace {

using svg::kMarkerRadius;
using svg::Position;

constexpr double kLeftMargin = 72;
constexpr double kRightMargin = 20;
constexpr double kTopMargin = 34;
constexpr double kBottomMargin = 48;
constexpr double kBoldWidth = 1.13;  // Of the same text when it is not bold.
constexpr double kBarFill = 0.8;     // Of the distance between neighbouring bars.

bool has_line(const Series& series) { return series.kind == SeriesKind::kCurve || series.kind == SeriesKind::kLine; }

std::vector<LegendItem> legend_entries(const Plot& plot) {
  std::vector<LegendItem> entries;
  for (const Series& series : plot.series) {
    if (series.name.empty()) continue;
    Style style = series.style.value_or(Style{});
    if (series.kind == SeriesKind::kBars) style.marker = Marker::kSquare;
    entries.push_back({series.name, style, has_line(series), series.kind != SeriesKind::kLine});
  }
  return entries;
}

/// The least distance in x between two bars.
double bar_pitch(const Plot& plot) {
  std::vector<double> places;
  for (const Series& series : plot.series) {
    if (series.kind != SeriesKind::kBars) continue;
    for (const PlotPoint& point : series.points) places.push_back(point.x);
  }
  std::ranges::sort(places);
  double pitch = std::numeric_limits<double>::infinity();
  for (size_t i = 1; i < places.size(); ++i) {
    if (places[i] > places[i - 1]) pitch = std::min(pitch, places[i] - places[i - 1]);
  }
  return std::isfinite(pitch) ? pitch : 1;
}

/// Settles what the caller left open, and drops what cannot be drawn.
Plot completed(Plot plot) {
  for (size_t index = 0; index < plot.series.size(); ++index) {
    Series& series = plot.series[index];
    if (!series.style) series.style = series_style(index);
    if (series.kind == SeriesKind::kBars) plot.y.from_zero = true;
    std::erase_if(series.points, [&](const PlotPoint& p) { return !plot.x.can_show(p.x) || !plot.y.can_show(p.y); });
  }
  return plot;
}

/// All values of one coordinate, with `bar_reach` more on both sides of a bar.
std::vector<double> extent(const Plot& plot, double PlotPoint::*coordinate, double bar_reach) {
  std::vector<double> values;
  for (const Series& series : plot.series) {
    const double reach = series.kind == SeriesKind::kBars ? bar_reach : 0;
    for (const PlotPoint& point : series.points) {
      values.insert(values.end(), {point.*coordinate - reach, point.*coordinate + reach});
    }
  }
  return values;
}

struct LabelBox {
  double left;
  double y;
  double width;
};

class Painter {
 public:
  explicit Painter(const Plot& plot)
      : plot_(completed(plot)),
        right_(plot.width - kRightMargin),
        bottom_(plot.height - kBottomMargin),
        bar_pitch_(bar_pitch(plot_)),
        x_(plot_.x, extent(plot_, &PlotPoint::x, bar_pitch_ / 2), kLeftMargin, right_),
        y_(plot_.y, extent(plot_, &PlotPoint::y, 0), bottom_, kTopMargin) {}

  Markup paint() {
    paint_axes();
    for (const Series& series : plot_.series) paint_series(series);
    const Legend legend = draw_legend(legend_entries(plot_), plot_.width, plot_.height);
    return svg::drawing(plot_.width, plot_.height + legend.height, plot_.title, content_ + legend.shapes);
  }

 private:
  void paint_axes() {
    for (const Tick& tick : x_.ticks()) {
      const double x = x_(tick.value);
      content_ += svg::line({x, kTopMargin}, {x, bottom_}, colour::kGrid);
      content_ += svg::text({x, bottom_ + 12}, tick.label, "middle");
    }
    for (const Tick& tick : y_.ticks()) {
      const double y = y_(tick.value);
      content_ += svg::line({kLeftMargin, y}, {right_, y}, tick.value == 0 ? colour::kGrey : colour::kGrid);
      content_ += svg::text({kLeftMargin - 6, y}, tick.label, "end");
    }
    content_ += svg::line({kLeftMargin, kTopMargin}, {kLeftMargin, bottom_}, colour::kInk);
    content_ += svg::line({kLeftMargin, bottom_}, {right_, bottom_}, colour::kInk);
    content_ += svg::text({plot_.width / 2, 16}, svg::fitted(plot_.title, plot_.width / kBoldWidth), "middle",
                          {{"font-weight", "bold"}});
    content_ += svg::text({(kLeftMargin + right_) / 2, bottom_ + 32}, plot_.x.label, "middle");
    content_ += svg::text({-(kTopMargin + bottom_) / 2, 13}, plot_.y.label, "middle", {{"transform", "rotate(-90)"}});
  }

  void paint_series(const Series& series) {
    const Style style = series.style.value_or(Style{});
    Markup shapes;
    if (has_line(series)) {
      std::vector<Position> path;
      path.reserve(series.points.size());
      for (const PlotPoint& point : series.points) path.push_back({x_(point.x), y_(point.y)});
      shapes += svg::polyline(path, style, 1.5);
    }
    for (const PlotPoint& point : series.points) shapes += shape_of(point, series, style) + notes_on(point);
    content_ += element("g", {{"data-series", series.name}}, shapes);
  }

  Markup shape_of(const PlotPoint& point, const Series& series, const Style& style) const {
    const Markup tooltip = svg::tooltip(point.tooltip.empty() ? describe(point, series) : point.tooltip);
    const Position at{x_(point.x), y_(point.y)};
    if (series.kind == SeriesKind::kBars) {
      const double width = kBarFill * (x_(point.x + bar_pitch_) - at.x);
      const double base = plot_.y.logarithmic ? bottom_ : y_(0);
      return svg::rectangle({at.x - width / 2, std::min(at.y, base)}, width, std::abs(base - at.y), style.colour,
                            tooltip);
    }
    if (series.kind == SeriesKind::kLine) {
      // Unseen, but there for the pointer to find.
      return series.name.empty() ? Markup() : svg::marker(at, {.colour = "none"}, kMarkerRadius, tooltip);
    }
    constexpr size_t kCrowd = 100;
    return svg::marker(at, style, series.points.size() > kCrowd ? kMarkerRadius / 2 : kMarkerRadius, tooltip);
  }

  Markup notes_on(const PlotPoint& point) {
    const Position at{x_(point.x), y_(point.y)};
    Markup notes;
    if (point.ringed) {
      notes += element("circle", {{"cx", at.x}, {"cy", at.y}, {"r", 8.0}, {"fill", "none"}, {"stroke", colour::kInk}});
    }
    return point.label.empty() ? notes : notes + label_near(at, point.label);
  }

  /// On the nearest line above or below the point where no other label is in the way, or else nowhere.
  Markup label_near(Position at, const std::string& label) {
    constexpr double kGap = 10;
    constexpr double kLine = 14;
    const double width = svg::text_width(label);
    const bool to_the_right = at.x + kGap + width < plot_.width;
    const double x = at.x + (to_the_right ? kGap : -kGap);
    for (const double lines : {-0.7, 0.8, -1.8, 1.9, -2.9, 3.0, -4.0, -5.1}) {
      const LabelBox box{to_the_right ? x : x - width, at.y + lines * kLine, width};
      const auto collides = [&](const LabelBox& other) {
        return std::abs(other.y - box.y) < kLine && other.left < box.left + width &&
               box.left < other.left + other.width;
      };
      if (box.y < kTopMargin - kGap || box.y > bottom_ - kLine / 2 || std::ranges::any_of(labels_, collides)) continue;
      labels_.push_back(box);
      const Markup leader = std::abs(lines) > 1 ? svg::line(at, {x, box.y}, colour::kGrey) : Markup();
      return leader + svg::text({x, box.y}, label, to_the_right ? "start" : "end");
    }
    return {};
  }

  std::string describe(const PlotPoint& point, const Series& series) const {
    return fmt::format("{}{}{}: {:.6g}\n{}: {:.6g}", series.name, series.name.empty() ? "" : "\n", plot_.x.label,
                       point.x, plot_.y.label, point.y);
  }

  Plot plot_;
  double right_;
  double bottom_;
  double bar_pitch_;
  Scale x_;
  Scale y_;
  std::vector<LabelBox> labels_;
  Markup content_;
};

}  // namespace

Markup draw(const Plot& plot) { return Painter(plot).paint(); }

}  // namespace zoe
