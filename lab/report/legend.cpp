#include "lab/report/legend.h"

#include <algorithm>
#include <cstdlib>

#include "lab/report/svg.h"

namespace zoe {
namespace {

constexpr double kLegendRow = 18;
constexpr double kLegendSample = 36;
constexpr double kLegendIndent = kLegendSample + 5;

/// The number of entries of each colour, if they come in runs of one length, and otherwise 1.
int colour_run_length(std::span<const LegendItem> entries) {
  const auto starts_run = [&](int index) { return entries[index].style.colour != entries[index - 1].style.colour; };
  int length = 1;
  while (length < std::ssize(entries) && !starts_run(length)) ++length;
  for (int index = length; index < std::ssize(entries); ++index) {
    if (starts_run(index) != (index % length == 0)) return 1;
  }
  return length;
}

Markup draw_entry(const LegendItem& entry, svg::Position at, double text_room) {
  Markup shapes;
  if (entry.has_line) {
    shapes += svg::line(at, {at.x + kLegendSample, at.y}, entry.style.colour,
                        {{"stroke-width", 1.5}, {"stroke-dasharray", entry.style.dashes}});
  }
  if (entry.has_marker) shapes += svg::marker({at.x + kLegendSample / 2, at.y}, entry.style, svg::kMarkerRadius);
  shapes += svg::text({at.x + kLegendIndent, at.y}, svg::fitted(entry.name, text_room));
  return element("g", {{"class", "legend"}, {"data-series", entry.name}}, shapes);
}

}  // namespace

Legend draw_legend(std::span<const LegendItem> entries, double width, double top) {
  constexpr double kInset = 8;
  constexpr double kGap = 12;
  if (entries.empty()) return {};
  const double room = width - 2 * kInset;
  double column_width = 0;
  for (const LegendItem& entry : entries) {
    column_width = std::max(column_width, std::min(room, kLegendIndent + svg::text_width(entry.name) + kGap));
  }
  const int count = static_cast<int>(entries.size());
  const int most_columns = static_cast<int>(room / column_width);
  const int run = colour_run_length(entries);
  const int rows = ((count + run - 1) / run + most_columns - 1) / most_columns * run;
  const int columns = (count + rows - 1) / rows;
  const double left = (width - columns * column_width) / 2;
  Legend legend{{}, rows * kLegendRow + 4};
  for (int index = 0; index < count; ++index) {
    const auto [column, row] = std::div(index, rows);
    const svg::Position at{left + column * column_width, top + 6 + row * kLegendRow};
    legend.shapes += draw_entry(entries[index], at, room - kLegendIndent);
  }
  return legend;
}

}  // namespace zoe
