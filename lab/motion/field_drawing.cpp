#include "lab/motion/field_drawing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lab/report/image.h"
#include "lab/report/svg.h"

namespace zoe::motion {
namespace {

constexpr Size kLargestArea{384, 320};
constexpr double kFieldSide = 560;

BlockRect area_around(PixelPosition pixel, const Geometry& geometry) {
  const int width = std::min(geometry.width, kLargestArea.width);
  const int height = std::min(geometry.height, kLargestArea.height);
  return {std::clamp(pixel.x - width / 2, 0, geometry.width - width),
          std::clamp(pixel.y - height / 2, 0, geometry.height - height), width, height};
}

/// As SVG path data. A zero vector is a dot.
std::string arrow(svg::Position from, svg::Position by) {
  constexpr double kLongestHead = 3.5;
  const double length = std::hypot(by.x, by.y);
  std::string shaft = fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f}", from.x, from.y, by.x, by.y);
  if (length == 0) return shaft;
  const double share = std::min(kLongestHead / length, 0.5);
  const svg::Position left{(by.y / 2 - by.x) * share, (-by.x / 2 - by.y) * share};
  const svg::Position right{(-by.y / 2 - by.x) * share, (by.x / 2 - by.y) * share};
  return shaft +
         fmt::format("m{:.1f} {:.1f}l{:.1f} {:.1f} {:.1f} {:.1f}", left.x, left.y, -left.x, -left.y, right.x, right.y);
}

Markup arrows(const std::string& path, std::string_view colour, std::string_view kind) {
  return element("path", {{"d", path},
                          {"class", kind},
                          {"fill", "none"},
                          {"stroke", colour},
                          {"stroke-width", 1.3},
                          {"stroke-linecap", "round"}});
}

}  // namespace

FieldDrawings::FieldDrawings(FramePair frames, const VideoFormat& format, PixelPosition around)
    : frames_(std::move(frames)),
      format_(format),
      area_(area_around(around, format.geometry)),
      zoom_(kFieldSide / std::max(area_.width, area_.height)) {}

Markup FieldDrawings::backdrop() const {
  const Markup frame = element("image", {{"id", "backdrop"},
                                         {"href", png_url(to_rgb(frames_.current(), format_).cropped(area_))},
                                         {"width", area_.width * zoom_},
                                         {"height", area_.height * zoom_},
                                         {"opacity", 0.45}});
  return element("svg", {{"width", "0"}, {"height", "0"}, {"style", "position: absolute"}}, element("defs", {}, frame));
}

Markup FieldDrawings::vectors(const VectorField& field, const VectorField& best, std::string_view description) const {
  std::string found;
  std::string missed;
  for (size_t index = 0; index < field.matches.size(); ++index) {
    const Match& match = field.matches[index];
    const int x = match.rect.x + match.rect.width / 2 - area_.x;
    const int y = match.rect.y + match.rect.height / 2 - area_.y;
    if (x < 0 || y < 0 || x > area_.width || y > area_.height) continue;
    (match.sad == best.matches[index].sad ? found : missed) +=
        arrow({x * zoom_, y * zoom_}, {match.vector.x * zoom_, match.vector.y * zoom_});
  }
  return framed(element("use", {{"href", "#backdrop"}}) + arrows(found, colour::kBlue, "found") +
                    arrows(missed, colour::kVermilion, "missed"),
                description);
}

Markup FieldDrawings::residual(const VectorField& field, int gain, std::string_view description) const {
  const RgbImage image = luma_difference(frames_.current(), frames_.predict(field), gain).cropped(area_);
  return framed(
      element("image", {{"href", png_url(image)}, {"width", area_.width * zoom_}, {"height", area_.height * zoom_}}),
      description);
}

Markup FieldDrawings::framed(const Markup& content, std::string_view description) const {
  return svg::drawing(area_.width * zoom_, area_.height * zoom_, description, content);
}

}  // namespace zoe::motion
