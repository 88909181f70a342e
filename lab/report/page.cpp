#include "lab/report/page.h"

#include <algorithm>

namespace zoe {
namespace {

constexpr std::string_view kStyle =
#include "lab/report/assets/page.css.inc"
    ;
constexpr std::string_view kScript =
#include "lab/report/assets/page.js.inc"
    ;

constexpr std::string_view kOfflinePolicy =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
constexpr std::string_view kDecoderPolicy = " 'wasm-unsafe-eval'; worker-src blob:";

Markup source_code(std::string_view tag, std::string_view shared, std::string_view own) {
  return element(tag, {}, Markup::verbatim(std::string(shared).append(own)));
}

Markup wipe_menu(std::string_view label, const std::vector<WipePicture>& pictures, size_t chosen) {
  Markup options;
  for (const WipePicture& choice : pictures) {
    options += element("option", {{"selected", &choice == &pictures[chosen] ? "selected" : ""}}, choice.name);
  }
  const Markup menu = element("select", {{"aria-label", label}, {"autocomplete", "off"}}, options);
  return element("div", {}, menu + element("p", {{"class", "note"}}));
}

}  // namespace

std::string to_html(const Page& page) {
  const std::string policy = std::string(kOfflinePolicy).append(page.runs_decoder ? kDecoderPolicy : "");
  const Markup head = element("meta", {{"charset", "utf-8"}}) +
                      element("meta", {{"http-equiv", "Content-Security-Policy"}, {"content", policy}}) +
                      element("meta", {{"name", "viewport"}, {"content", "width=device-width, initial-scale=1"}}) +
                      element("link", {{"rel", "icon"}, {"href", "data:,"}}) + element("title", {}, page.title) +
                      source_code("style", kStyle, page.style);
  const Markup body = element("h1", {}, page.title) + page.body + source_code("script", kScript, page.script);
  const Markup html = element("html", {{"lang", "en"}}, element("head", {}, head) + element("body", {}, body));
  return "<!DOCTYPE html>\n" + html.source() + "\n";
}

Markup heading(std::string_view text) { return element("h2", {}, text); }

Markup paragraph(std::string_view text) { return element("p", {}, text); }

Markup preformatted(std::string_view text) { return element("pre", {}, text); }

Markup figure(const Markup& content, std::string_view caption) {
  return element("figure", {}, caption.empty() ? content : content + element("figcaption", {}, caption));
}

Markup side_by_side(const Markup& figures) { return element("div", {{"class", "side-by-side"}}, figures); }

Markup folded(std::string_view summary, const Markup& content) {
  return element("details", {}, element("summary", {}, summary) + content);
}

Markup chooser(std::string_view label, const std::vector<Choice>& choices) {
  if (choices.size() == 1) return choices[0].content;
  Markup options;
  Markup panels;
  const auto shown = std::ranges::max_element(choices, {}, &Choice::is_first_shown);
  for (const Choice& choice : choices) {
    panels += element("div", {{"hidden", &choice == &*shown ? "" : "hidden"}}, choice.content);
    options += element("option", {{"selected", &choice == &*shown ? "selected" : ""}}, choice.name);
  }
  const Markup menu = element("label", {}, Markup::text(label) + element("select", {{"autocomplete", "off"}}, options));
  return element("div", {{"class", "chooser"}}, menu + panels);
}

Markup wipe(const std::vector<WipePicture>& pictures, size_t left, size_t right, int width) {
  constexpr int kLeastWidth = 600;
  Markup stock;
  for (const WipePicture& choice : pictures) {
    stock += element("img", {{"src", choice.url}, {"alt", choice.name}, {"data-caption", choice.caption}});
  }
  const Markup menus = wipe_menu("Left picture", pictures, left) + wipe_menu("Right picture", pictures, right);
  const Markup slider =
      element("input", {{"type", "range"}, {"step", 0.5}, {"aria-label", "Divider"}, {"autocomplete", "off"}});
  const int shown_width = width * std::max(2, divide_up(kLeastWidth, width));
  return element("div", {{"class", "wipe"}, {"style", "max-width: " + std::to_string(shown_width) + "px"}},
                 element("div", {{"class", "menus"}}, menus) + element("div", {{"class", "stage enlarged"}}) + slider +
                     element("template", {}, stock));
}

Markup picture(const RgbImage& image, std::string_view description, int zoom) {
  return element("img", {{"src", png_url(image)},
                         {"alt", description},
                         {"width", static_cast<double>(image.width() * zoom)},
                         {"class", zoom > 1 ? "enlarged" : ""}});
}

}  // namespace zoe
