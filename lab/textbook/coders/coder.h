#pragma once

#include <span>
#include <string_view>

#include "lab/textbook/bit_stream.h"
#include "lab/textbook/coders/example.h"
#include "lab/textbook/coders/message.h"

namespace zoe::textbook {

/// A lossless coder. Each is defined in the file of its name.
struct Coder {
  std::string_view name;
  std::string_view summary;
  /// Writes all that decode() needs beside the message's shape, tables and parameters included.
  void (*encode)(const Message& message, BitWriter& out);
  /// Whatever the input, gives exactly `shape.length` symbols of the alphabet or throws StreamError.
  Symbols (*decode)(BitReader& in, const MessageShape& shape);
  Explanation (*explain)(const Example& example);
};

extern const Coder kFixedLength;
extern const Coder kShiftCode;
extern const Coder kRunLength;
extern const Coder kZeroRuns;
extern const Coder kShannonFano;
extern const Coder kHuffman;
extern const Coder kHuffmanPairs;
extern const Coder kAdaptiveHuffman;
extern const Coder kGolomb;
extern const Coder kRice;
extern const Coder kStaticArithmetic;
extern const Coder kAdaptiveArithmetic;
extern const Coder kBinaryContext;
extern const Coder kLz77;
extern const Coder kLzss;
extern const Coder kLz78;
extern const Coder kLzw;

std::span<const Coder* const> all_coders();

/// Throws UsageError, with the names to choose from, if there is no such coder.
const Coder& coder_named(std::string_view name);

}  // namespace zoe::textbook
