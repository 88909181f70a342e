#pragma once

#include <span>
#include <string>

#include "lab/report/markup.h"
#include "lab/report/palette.h"

namespace zoe {

struct LegendItem {
  std::string name;  ///< In a page, the entry picks out the drawing's groups whose data-series is this.
  Style style;
  bool has_line = true;
  bool has_marker = true;
};

struct Legend {
  Markup shapes;
  double height = 0;
};

/// Entries in columns, centred below `top` in a drawing of this width. Where they fit, each colour has its own column.
Legend draw_legend(std::span<const LegendItem> entries, double width, double top);

}  // namespace zoe
