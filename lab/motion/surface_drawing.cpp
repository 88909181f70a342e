#include "lab/motion/surface_drawing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "lab/report/image.h"
#include "lab/report/legend.h"
#include "lab/report/scale.h"
#include "lab/report/svg.h"

namespace zoe::motion {
namespace {

constexpr double kSurfaceWidth = 640;
constexpr double kMapSide = 500;
constexpr svg::Position kMapCorner{56, 34};
constexpr double kMapBottom = kMapCorner.y + kMapSide;

/// White for the lowest cost, so that the paths are clearest where they end.
Rgb shade(double share) {
  const auto grey = static_cast<uint8_t>(std::lround(255 - 190 * share));
  return {grey, grey, grey};
}

Markup stretched(const RgbImage& image, svg::Position corner, double width, double height) {
  return element("image", {{"href", png_url(image)},
                           {"x", corner.x},
                           {"y", corner.y},
                           {"width", width},
                           {"height", height},
                           {"preserveAspectRatio", "none"},
                           {"class", "enlarged"}}) +
         element("rect", {{"x", corner.x},
                          {"y", corner.y},
                          {"width", width},
                          {"height", height},
                          {"fill", "none"},
                          {"stroke", colour::kInk}});
}

class SurfacePainter {
 public:
  SurfacePainter(const FramePair& frames, const BlockRect& rect, int range)
      : frames_(frames), rect_(rect), range_(range), side_(2 * range + 1), cell_(kMapSide / side_) {}

  /// The map with its key. Shades go by the root of the cost, which brings out the valleys.
  Markup map() const {
    std::vector<uint32_t> costs;
    for (int y = -range_; y <= range_; ++y) {
      for (int x = -range_; x <= range_; ++x) costs.push_back(frames_.sad(rect_, {x, y}));
    }
    const auto [lowest, highest] = std::ranges::minmax(costs);
    const double spread = std::max(highest - lowest, 1U);
    RgbImage image({side_, side_});
    for (int index = 0; index < side_ * side_; ++index) {
      image(index % side_, index / side_) = shade(std::sqrt((costs[index] - lowest) / spread));
    }
    return stretched(image, kMapCorner, kMapSide, kMapSide) + key(lowest, spread);
  }

  Markup axes() const {
    const std::array ends{-1.0 * range_, 1.0 * range_};
    const Scale scale({.label = "", .whole_numbers = true}, ends, 0, 1);
    Markup shapes;
    for (const Tick& tick : scale.ticks()) {
      const int value = static_cast<int>(std::lround(tick.value));
      if (std::abs(value) > range_) continue;
      const svg::Position at = place({value, value});
      shapes += svg::text({at.x, kMapBottom + 12}, tick.label, "middle") +
                svg::text({kMapCorner.x - 6, at.y}, tick.label, "end");
    }
    const svg::Position middle = place({});
    return shapes + svg::text({middle.x, kMapBottom + 32}, "Vector, across (pixels)", "middle") +
           svg::text({-middle.y, 13}, "Vector, down (pixels)", "middle", {{"transform", "rotate(-90)"}});
  }

  /// The searches share many points, so each is drawn towards another side of a point's cell, by `turn` of a circle.
  Markup route(const Attempt& attempt, const Style& style, double turn) const {
    const double reach = std::min(cell_ / 4, 7.0);
    const svg::Position shift{reach * std::cos(2 * std::numbers::pi * turn),
                              reach * std::sin(2 * std::numbers::pi * turn)};
    const auto shifted = [&](Displacement vector) {
      const svg::Position at = place({std::clamp(vector.x, -range_, range_), std::clamp(vector.y, -range_, range_)});
      return svg::Position{at.x + shift.x, at.y + shift.y};
    };
    const Trails trails = frames_.trails({attempt.method, range_, rect_.width}, rect_);
    Markup shapes;
    std::vector<svg::Position> path;
    if (attempt.method != SearchMethod::kFull) path.push_back(shifted({}));
    for (int level = kPyramidLevels - 1; level >= 0; --level) {
      for (const Displacement point : trails[level].points) {
        shapes += svg::marker(shifted(point * (1 << level)), style, std::clamp(cell_ / 8, 1.5, 3.0));
      }
      for (const Displacement centre : trails[level].centres) path.push_back(shifted(centre * (1 << level)));
    }
    const Match& match = attempt.match;
    path.push_back(shifted(match.vector));
    const std::string outcome = fmt::format("{}\nvector ({}, {}), SAD {}, {} points", method_name(attempt.method),
                                            match.vector.x, match.vector.y, match.sad, match.points);
    return shapes + svg::polyline(path, style, 2.5) + svg::marker(path.back(), style, 6, svg::tooltip(outcome));
  }

 private:
  svg::Position place(Displacement vector) const {
    return {kMapCorner.x + (vector.x + range_ + 0.5) * cell_, kMapCorner.y + (vector.y + range_ + 0.5) * cell_};
  }

  static Markup key(double lowest, double spread) {
    constexpr int kShades = 64;
    constexpr double kLeft = kMapCorner.x + kMapSide + 12;
    constexpr double kWidth = 12;
    RgbImage bar({1, kShades});
    for (int y = 0; y < kShades; ++y) bar(0, y) = shade(1 - y / (kShades - 1.0));
    Markup shapes = stretched(bar, {kLeft, kMapCorner.y}, kWidth, kMapSide) + svg::text({kLeft, 16}, "SAD");
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      shapes += svg::text({kLeft + kWidth + 4, kMapBottom - share * kMapSide},
                          fmt::format("{:.0f}", lowest + share * share * spread));
    }
    return shapes;
  }

  const FramePair& frames_;
  BlockRect rect_;
  int range_;
  int side_;
  double cell_;
};

}  // namespace

Markup draw_cost_surface(const FramePair& frames, int range, std::span<const Attempt> attempts) {
  const BlockRect rect = attempts[0].match.rect;
  const SurfacePainter painter(frames, rect, range);
  const std::string title = fmt::format("Cost surface of the {0}x{0} block at {1}, {2}", rect.width, rect.x, rect.y);
  Markup content = svg::text({kMapCorner.x + kMapSide / 2, 16}, title, "middle", {{"font-weight", "bold"}}) +
                   painter.map() + painter.axes();
  std::vector<LegendItem> entries;
  for (size_t index = 0; index < attempts.size(); ++index) {
    const LegendItem& entry =
        entries.emplace_back(LegendItem{method_name(attempts[index].method), series_style(index)});
    const double turn = static_cast<double>(index) / static_cast<double>(attempts.size());
    content += element("g", {{"data-series", entry.name}}, painter.route(attempts[index], entry.style, turn));
  }
  const double height = kMapBottom + 48;
  const Legend legend = draw_legend(entries, kSurfaceWidth, height);
  return svg::drawing(kSurfaceWidth, height + legend.height, title, content + legend.shapes);
}

}  // namespace zoe::motion
