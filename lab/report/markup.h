#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace zoe {

/// A piece of HTML or SVG. Plain strings are escaped on the way in, so a clip's name can never become a tag.
class Markup {
 public:
  Markup() = default;
  static Markup text(std::string_view plain);
  /// For our own source code only, never for what a user supplied.
  static Markup verbatim(std::string source) { return Markup(std::move(source)); }

  Markup& operator+=(const Markup& other) {
    source_ += other.source_;
    return *this;
  }
  friend Markup operator+(Markup left, const Markup& right) {
    left += right;
    return left;
  }

  const std::string& source() const { return source_; }

 private:
  explicit Markup(std::string source) : source_(std::move(source)) {}

  std::string source_;
};

/// An attribute with an empty value is left out.
struct Attribute {
  Attribute(std::string_view attribute_name, std::string_view text) : name(attribute_name), value(text) {}
  /// Rounded to hundredths, which is finer than any screen or printer shows.
  Attribute(std::string_view attribute_name, double number);

  std::string_view name;
  std::string value;
};

using Attributes = std::vector<Attribute>;

Markup element(std::string_view tag, const Attributes& attributes, const Markup& content = {});
Markup element(std::string_view tag, const Attributes& attributes, std::string_view text);

}  // namespace zoe
