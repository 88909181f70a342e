#include "decoder/settings.h"

#include <array>

#include "common/error.h"
#include "common/option_values.h"

namespace zoe {

std::span<const DecoderOption> decoder_options() {
  using Settings = DecoderSettings;
  using Text = std::string_view;
  static constexpr StreamLimits kMost;
  static constexpr auto kOptions = std::to_array<DecoderOption>({
      {"seek", "N", "Leave out the first N frames",
       [](Settings& s, Text value) { s.first_frame = parse_long_number("seek", value, 0, INT64_MAX); }},
      {"strict", "", "Stop at the first fault in the stream, and conceal nothing",
       [](Settings& s, Text value) { s.strict = parse_switch("strict", value); }},
      {"low-delay", "", "Give each frame as soon as it has arrived, which leaves the threads less to do",
       [](Settings& s, Text value) { s.low_delay = parse_switch("low-delay", value); }},
      {"no-grain", "", "Leave out the film grain that the stream describes",
       [](Settings& s, Text value) { s.adds_grain = !parse_switch("no-grain", value); }},
      {"max-pixels", "N", "Refuse pictures of more than N pixels",
       [](Settings& s, Text value) { s.limits.pixels = parse_number("max-pixels", value, 1, kMost.pixels); }},
      {"max-references", "N", "Refuse a stream that keeps more than N reference frames",
       [](Settings& s, Text value) {
         s.limits.references = parse_number("max-references", value, 1, kMost.references);
       }},
      {"max-packet-bytes", "N", "Take a coded frame of more than N bytes for damage",
       [](Settings& s, Text value) {
         s.limits.frame_bytes = parse_number("max-packet-bytes", value, 1, kMost.frame_bytes);
       }},
      {"max-header-bytes", "N", "Take a sequence header of more than N bytes for damage",
       [](Settings& s, Text value) {
         s.limits.header_bytes = parse_number("max-header-bytes", value, 1, kMost.header_bytes);
       }},
      {"threads", "N", "Worker threads (auto or 0: one for each core)",
       [](Settings& s, Text value) { s.threads = parse_threads(value); }},
      {"cpu", "auto|scalar|sse4|avx2|avx512|neon",
       "The instruction set of the kernels; the pictures are the same for each",
       [](Settings& s, Text value) { s.cpu = parse_cpu_level(value); }},
  });
  return kOptions;
}

void set_option(DecoderSettings& settings, std::string_view name, std::string_view value) {
  std::string names;
  for (const DecoderOption& option : decoder_options()) {
    if (option.name == name) return option.set(settings, value);
    append_item(names, ", ", option.name);
  }
  throw UsageError("the decoder has no option '" + std::string(name) + "'; choose from " + names);
}

}  // namespace zoe
