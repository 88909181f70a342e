#include "lab/report/page.h"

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
  for (const Choice& choice : choices) {
    panels += element("div", {{"hidden", &choice == choices.data() ? "" : "hidden"}}, choice.content);
    options += element("option", {}, choice.name);
  }
  const Markup menu = element("label", {}, Markup::text(label) + element("select", {{"autocomplete", "off"}}, options));
  return element("div", {{"class", "chooser"}}, menu + panels);
}

Markup picture(const RgbImage& image, std::string_view description, int zoom) {
  return element("img", {{"src", png_url(image)},
                         {"alt", description},
                         {"width", static_cast<double>(image.width() * zoom)},
                         {"class", zoom > 1 ? "enlarged" : ""}});
}

}  // namespace zoe
