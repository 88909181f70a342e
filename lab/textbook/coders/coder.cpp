#include "lab/textbook/coders/coder.h"

#include <fmt/format.h>

#include <array>

namespace zoe::textbook {

std::span<const Coder* const> all_coders() {
  static constexpr std::array kCoders{&kFixedLength,
                                      &kShiftCode,
                                      &kRunLength,
                                      &kZeroRuns,
                                      &kShannonFano,
                                      &kHuffman,
                                      &kHuffmanPairs,
                                      &kAdaptiveHuffman,
                                      &kGolomb,
                                      &kRice,
                                      &kStaticArithmetic,
                                      &kAdaptiveArithmetic,
                                      &kBinaryContext,
                                      &kLz77,
                                      &kLzss,
                                      &kLz78,
                                      &kLzw};
  return kCoders;
}

const Coder& coder_named(std::string_view name) {
  std::string names;
  for (const Coder* coder : all_coders()) {
    if (coder->name == name) return *coder;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", coder->name);
  }
  throw UsageError(fmt::format("there is no method '{}'; choose one of {}", name, names));
}

}  // namespace zoe::textbook
