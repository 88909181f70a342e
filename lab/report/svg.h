#pragma once

#include <span>
#include <string>
#include <string_view>

#include "lab/report/markup.h"
#include "lab/report/palette.h"

/// Shapes for plots and diagrams. Positions are in pixels from the top left.
namespace zoe::svg {

inline constexpr double kFontSize = 12;
inline constexpr double kMarkerRadius = 3.5;

struct Position {
  double x = 0;
  double y = 0;
};

/// A guess on the generous side, since the font is the reader's. It allows for one as wide as DejaVu Sans or Verdana.
double text_width(std::string_view text);

/// The text, shortened in its middle until it is no wider than `width`.
std::string fitted(std::string_view text, double width);

/// `anchor` is "start", "middle" or "end". The text is centred vertically on `at`.
Markup text(Position at, std::string_view content, std::string_view anchor = "start", Attributes more = {});
Markup line(Position from, Position to, std::string_view colour, Attributes more = {});
Markup polyline(std::span<const Position> points, const Style& style, double width);
Markup rectangle(Position corner, double width, double height, std::string_view colour, const Markup& content = {});
Markup marker(Position at, const Style& style, double radius, const Markup& content = {});

/// As a shape's content, shows `content` when the pointer is over the shape.
Markup tooltip(std::string_view content);

/// A whole picture on white, which can stand in a page as it is. `description` is for screen readers.
Markup drawing(double width, double height, std::string_view description, const Markup& content);

/// A drawing as the text of an .svg file.
std::string document(const Markup& drawing);

}  // namespace zoe::svg
