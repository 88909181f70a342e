#include "media/y4m_header.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "common/error.h"
#include "media/format_names.h"
#include "media/text.h"

namespace zoe {
namespace {

// Each in the order of its enumeration.
constexpr std::array<std::string_view, 4> kChromaTags{"mono", "420", "422", "444"};
constexpr std::array<std::string_view, 4> kSitingSuffixes{"", "mpeg2", "jpeg", "paldv"};
constexpr std::array<std::string_view, 5> kFieldTags{"p", "t", "b", "m", "?"};

template <class Enum>
std::optional<Enum> find_name(std::span<const std::string_view> names, std::string_view name) {
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? std::nullopt : std::optional(static_cast<Enum>(found - names.begin()));
}

/// "N:D" or "N". Zeros, which stand for unknown, give 0:1.
std::optional<Rational> parse_ratio(std::string_view text) {
  const size_t colon = text.find(':');
  const auto num = to_number<uint32_t>(text.substr(0, colon));
  const auto den = to_number<uint32_t>(colon == std::string_view::npos ? "1" : text.substr(colon + 1));
  if (!num || !den) return std::nullopt;
  return *num == 0 || *den == 0 ? Rational{} : Rational{*num, *den};
}

/// Reads such as "420mpeg2", "422p10" or "mono10". False if it is none that can be coded.
bool parse_colour_space(std::string_view text, Y4mHeader& header) {
  const auto tag = std::ranges::find_if(kChromaTags, [&](std::string_view known) { return text.starts_with(known); });
  if (tag == kChromaTags.end()) return false;
  header.layout = {static_cast<ChromaFormat>(tag - kChromaTags.begin())};
  text.remove_prefix(tag->size());
  if (const auto siting = find_name<ChromaSiting>(kSitingSuffixes, text)) {
    if (header.format.siting == ChromaSiting::kUnspecified) header.format.siting = *siting;
    return true;
  }
  header.layout.bits = to_number<int>(text.substr(text.starts_with('p') ? 1 : 0)).value_or(0);
  return header.layout.bits == 8 || header.layout.bits == 9 ||
         (header.layout.bits >= 10 && header.layout.bits <= 16 && header.layout.bits % 2 == 0);
}

/// Reads the X tags that describe the format, and ignores others.
void parse_extension(std::string_view text, VideoFormat& format) {
  const std::vector<std::string_view> parts = split_at(text, "=,");
  if (parts.size() == 2 && parts[0] == "colorrange") {
    format.range = find_name<ColourRange>(kRangeNames, parts[1]).value_or(format.range);
  } else if (parts.size() == 2 && parts[0] == "loc") {
    format.siting = find_name<ChromaSiting>(kSitingNames, parts[1]).value_or(format.siting);
  } else if (parts.size() == 4 && parts[0] == "cicp") {
    const auto code = [&](int index) { return to_number<uint8_t>(parts[index]).value_or(ColourDescription{}.matrix); };
    format.colour = {code(1), code(2), code(3)};
  }
}

/// False if the value makes no sense for the tag.
bool parse_tag(char tag, const std::string& value, Y4mHeader& header) {
  const auto assign = [](auto& field, const auto& parsed) {
    field = parsed.value_or(field);
    return parsed.has_value();
  };
  VideoFormat& format = header.format;
  switch (tag) {
    case 'W': return assign(format.geometry.width, to_number<int>(value));
    case 'H': return assign(format.geometry.height, to_number<int>(value));
    case 'F': return assign(format.frame_rate, parse_ratio(value));
    case 'A': return assign(format.sample_aspect, parse_ratio(value));
    case 'I': return assign(format.field_order, find_name<FieldOrder>(kFieldTags, value));
    case 'X': parse_extension(value, format); return true;
    default: return true;
  }
}

std::string colour_space_tag(const VideoFormat& format) {
  const Geometry& geometry = format.geometry;
  std::string_view suffix;
  if (geometry.bit_depth > 8) {
    suffix = geometry.chroma == ChromaFormat::kGrey ? "10" : "p10";
  } else if (geometry.chroma == ChromaFormat::k420) {
    const bool named = format.siting >= ChromaSiting::kLeft && format.siting <= ChromaSiting::kTopLeft;
    suffix = kSitingSuffixes[static_cast<int>(named ? format.siting : ChromaSiting::kCentre)];
  }
  return fmt::format("{}{}", kChromaTags[static_cast<int>(geometry.chroma)], suffix);
}

}  // namespace

Y4mHeader parse_y4m_header(std::string_view line, const std::string& name) {
  if (!line.starts_with(kY4mMagic)) throw Error(fmt::format("{} is not Y4M, which starts with {}", name, kY4mMagic));
  Y4mHeader header;
  header.format.frame_rate = {};
  std::string colour_space;
  for (const std::string_view field : split_at(line.substr(kY4mMagic.size()), " \t\r")) {
    const std::string value = lower_case(field.substr(1));
    if (field[0] == 'C') colour_space = value;
    if (colour_space.empty() && field.starts_with("XYSCSS=")) colour_space = value.substr(value.find('=') + 1);
    if (!parse_tag(field[0], value, header)) {
      throw Error(fmt::format("{} has the bad Y4M tag '{:.40}'; mend its first line", name, printable(field)));
    }
  }
  if (!colour_space.empty() && !parse_colour_space(colour_space, header)) {
    throw Error(
        fmt::format("{} has the colour space C{:.40}, which is not supported; convert it to 4:2:0, 4:2:2, "
                    "4:4:4 or mono of 8 or 10 bits",
                    name, printable(colour_space)));
  }
  Geometry& geometry = header.format.geometry;
  if (geometry.width == 0 || geometry.height == 0) {
    throw Error(fmt::format("{} gives no picture size; its first line needs W and H tags above 0", name));
  }
  geometry = header.layout.geometry({geometry.width, geometry.height});
  header.has_frame_rate = header.format.frame_rate.num != 0;
  if (!header.has_frame_rate) header.format.frame_rate = VideoFormat{}.frame_rate;
  return header;
}

std::string y4m_header(const VideoFormat& format) {
  constexpr size_t kLongestLine = 95;
  const Rational aspect = format.sample_aspect.num == 0 ? Rational{0, 0} : format.sample_aspect;
  // "Im" promises a tag on each frame, which the stream does not keep.
  const FieldOrder fields = format.field_order == FieldOrder::kMixed ? FieldOrder::kUnspecified : format.field_order;
  std::string line =
      fmt::format("{} W{} H{} F{}:{} I{} A{}:{} C{}", kY4mMagic, format.geometry.width, format.geometry.height,
                  format.frame_rate.num, format.frame_rate.den, kFieldTags[static_cast<int>(fields)], aspect.num,
                  aspect.den, colour_space_tag(format));
  const bool siting_is_told = parse_y4m_header(line, "").format.siting == format.siting;
  const auto extend = [&](const std::string& tag) {
    if (line.size() + tag.size() <= kLongestLine) line += tag;
  };
  if (format.range != ColourRange::kUnspecified) {
    extend(format.range == ColourRange::kFull ? " XCOLORRANGE=FULL" : " XCOLORRANGE=LIMITED");
  }
  if (const ColourDescription colour = format.colour; colour != ColourDescription{}) {
    extend(fmt::format(" XCICP={},{},{}", colour.primaries, colour.transfer, colour.matrix));
  }
  if (format.siting != ChromaSiting::kUnspecified && !siting_is_told) {
    extend(fmt::format(" XLOC={}", name_of(format.siting)));
  }
  return line + '\n';
}

}  // namespace zoe
