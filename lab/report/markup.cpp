#include "lab/report/markup.h"

#include <fmt/format.h>

#include <cmath>

#include "lab/report/text.h"

namespace zoe {

Markup Markup::text(std::string_view plain) {
  std::string escaped;
  for (const char character : valid_text(plain)) {
    switch (character) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      default: escaped += character;
    }
  }
  return Markup(std::move(escaped));
}

Attribute::Attribute(std::string_view attribute_name, double number)
    : name(attribute_name), value(fmt::format("{}", std::round(number * 100) / 100)) {}

Markup element(std::string_view tag, const Attributes& attributes, const Markup& content) {
  std::string source = fmt::format("<{}", tag);
  for (const Attribute& attribute : attributes) {
    if (attribute.value.empty()) continue;
    source += fmt::format(" {}=\"{}\"", attribute.name, Markup::text(attribute.value).source());
  }
  const bool has_no_end_tag = tag == "img" || tag == "input" || tag == "meta" || tag == "link";
  source += has_no_end_tag ? ">" : fmt::format(">{}</{}>", content.source(), tag);
  return Markup::verbatim(std::move(source));
}

Markup element(std::string_view tag, const Attributes& attributes, std::string_view text) {
  return element(tag, attributes, Markup::text(text));
}

}  // namespace zoe
