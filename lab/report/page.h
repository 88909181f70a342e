#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lab/report/image.h"
#include "lab/report/markup.h"

namespace zoe {

/// One HTML file that needs nothing else: it holds its styles, scripts and pictures, and may not use the network.
struct Page {
  std::string title;
  Markup body{};
  std::string_view style{};  ///< CSS and JavaScript of this page's own, after those that every page has.
  std::string_view script{};
  bool runs_decoder = false;  ///< Its script may start a worker and compile WebAssembly.
};

std::string to_html(const Page& page);

Markup heading(std::string_view text);
Markup paragraph(std::string_view text);
Markup preformatted(std::string_view text);
Markup figure(const Markup& content, std::string_view caption = "");

/// Figures in as many columns as the window has room for.
Markup side_by_side(const Markup& figures);

/// Content that stays hidden until the reader clicks on `summary`.
Markup folded(std::string_view summary, const Markup& content);

struct Choice {
  std::string name;
  Markup content;
  bool is_first_shown = false;  ///< If no choice is, the first in the menu.
};

/// A menu that shows one of the choices at a time.
Markup chooser(std::string_view label, const std::vector<Choice>& choices);

struct WipePicture {
  std::string name;
  std::string caption;
  std::string url;  ///< From png_url().
};

/// Any two of the pictures, chosen by menus, on either side of a divider that the reader moves. All are `width` wide,
/// and are enlarged without smoothing.
Markup wipe(const std::vector<WipePicture>& pictures, size_t left, size_t right, int width);

/// An embedded PNG, enlarged `zoom` times without smoothing.
Markup picture(const RgbImage& image, std::string_view description, int zoom = 1);

}  // namespace zoe
