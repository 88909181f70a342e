#include "lab/report/svg.h"

#include <fmt/format.h>

#include "lab/report/text.h"

namespace zoe::svg {
namespace {

/// Corners of a shape with about the area of the unit circle.
std::vector<Position> outline(Marker shape) {
  switch (shape) {
    case Marker::kSquare: return {{-0.9, -0.9}, {0.9, -0.9}, {0.9, 0.9}, {-0.9, 0.9}};
    case Marker::kTriangle: return {{0, -1.3}, {1.2, 0.9}, {-1.2, 0.9}};
    case Marker::kWedge: return {{0, 1.3}, {1.2, -0.9}, {-1.2, -0.9}};
    case Marker::kDiamond: return {{0, -1.3}, {1.3, 0}, {0, 1.3}, {-1.3, 0}};
    default:
      return {{-0.4, -1.3}, {0.4, -1.3}, {0.4, -0.4}, {1.3, -0.4}, {1.3, 0.4},   {0.4, 0.4},
              {0.4, 1.3},   {-0.4, 1.3}, {-0.4, 0.4}, {-1.3, 0.4}, {-1.3, -0.4}, {-0.4, -0.4}};
  }
}

/// In ems, of the character that starts with this byte of UTF-8.
double character_width(char byte) {
  const auto is_in = [&](std::string_view characters) { return characters.find(byte) != std::string_view::npos; };
  const auto code = static_cast<unsigned char>(byte);
  if (code >= 0x80) return code >= 0xC0 ? 1 : 0;
  if (is_in(" .,:;'!|/()[]-fijlrtIJ")) return 0.41;
  if (is_in("mwMW%@")) return 1;
  if (is_in("=+<>#&~^")) return 0.84;
  if (is_in("BEFLPSTYZ")) return 0.69;
  return byte >= 'A' && byte <= 'Z' ? 0.79 : 0.64;
}

}  // namespace

double text_width(std::string_view text) {
  double ems = 0;
  for (const char byte : valid_text(text)) ems += character_width(byte);
  return ems * kFontSize;
}

std::string fitted(std::string_view text, double width) {
  std::string result(text);
  for (int limit = character_count(text) - 1; limit > 2 && text_width(result) > width; --limit) {
    result = shortened(text, limit);
  }
  return result;
}

Markup text(Position at, std::string_view content, std::string_view anchor, Attributes more) {
  // Not dominant-baseline, which several converters to PDF ignore.
  more.insert(more.end(), {{"x", at.x}, {"y", at.y + 0.35 * kFontSize}, {"text-anchor", anchor}});
  return element("text", more, content);
}

Markup line(Position from, Position to, std::string_view colour, Attributes more) {
  more.insert(more.end(), {{"x1", from.x}, {"y1", from.y}, {"x2", to.x}, {"y2", to.y}, {"stroke", colour}});
  return element("line", more);
}

Markup polyline(std::span<const Position> points, const Style& style, double width) {
  std::string list;
  for (const Position point : points) list += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
  return element("polyline", {{"points", list},
                              {"fill", "none"},
                              {"stroke", style.colour},
                              {"stroke-width", width},
                              {"stroke-dasharray", style.dashes}});
}

Markup rectangle(Position corner, double width, double height, std::string_view colour, const Markup& content) {
  return element("rect", {{"x", corner.x}, {"y", corner.y}, {"width", width}, {"height", height}, {"fill", colour}},
                 content);
}

Markup marker(Position at, const Style& style, double radius, const Markup& content) {
  if (style.marker == Marker::kCircle) {
    return element("circle", {{"cx", at.x}, {"cy", at.y}, {"r", radius}, {"fill", style.colour}}, content);
  }
  std::string points;
  for (const Position corner : outline(style.marker)) {
    points += fmt::format("{:.1f},{:.1f} ", at.x + radius * corner.x, at.y + radius * corner.y);
  }
  return element("polygon", {{"points", points}, {"fill", style.colour}}, content);
}

Markup tooltip(std::string_view content) { return content.empty() ? Markup() : element("title", {}, content); }

Markup drawing(double width, double height, std::string_view description, const Markup& content) {
  return element("svg",
                 {{"xmlns", "http://www.w3.org/2000/svg"},
                  {"viewBox", fmt::format("0 0 {:.0f} {:.0f}", width, height)},
                  {"width", width},
                  {"height", height},
                  {"role", "img"},
                  {"aria-label", description},
                  {"font-family", "Helvetica, Arial, sans-serif"},
                  {"font-size", kFontSize},
                  {"fill", colour::kInk}},
                 rectangle({0, 0}, width, height, "white") + content);
}

std::string document(const Markup& drawing) {
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n", drawing.source());
}

}  // namespace zoe::svg
