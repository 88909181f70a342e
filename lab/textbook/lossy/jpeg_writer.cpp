#include <cstdlib>

#include "lab/textbook/coders/huffman.h"
#include "lab/textbook/coders/zero_runs.h"
#include "lab/textbook/lossy/jpeg.h"

namespace zoe::textbook {
namespace {

enum JpegTable : uint8_t { kDcTable, kAcTable };

/// A Huffman-coded symbol that says how many bits a value has, and the value, which follows in plain bits.
struct JpegToken {
  JpegTable table = kDcTable;
  int symbol = 0;
  int value = 0;
};

int magnitude_bits(int value) { return bits_for(std::abs(value) + 1); }

std::vector<JpegToken> tokens_of(const LumaClip& picture, const JpegSteps& steps) {
  std::vector<JpegToken> tokens;
  int previous_dc = 0;
  for (const Block& block : split_into_blocks(picture, kDctSize)) {
    const std::vector<int> levels = jpeg_quantise(forward_dct(block), steps);
    tokens.push_back({kDcTable, magnitude_bits(levels[0] - previous_dc), levels[0] - previous_dc});
    previous_dc = levels[0];
    for (const auto& [run, level] : zero_runs(std::span(levels).subspan(1))) {
      tokens.insert(tokens.end(), run / 16, {kAcTable, kJpegSixteenZeros});
      tokens.push_back({kAcTable, run % 16 * 16 + magnitude_bits(level), level});
    }
    if (levels.back() == 0) tokens.push_back({kAcTable, kJpegEndOfBlock});
  }
  return tokens;
}

/// Huffman's code with JPEG's two restrictions: no codeword is longer than 16 bits, and none is all ones.
PrefixCode jpeg_code(const std::vector<JpegToken>& tokens, JpegTable table) {
  Symbols symbols;
  for (const JpegToken& token : tokens) {
    if (token.table == table) symbols.push_back(token.symbol);
  }
  Histogram histogram = histogram_of(symbols);
  histogram.push_back({256, 0});  // Being rarest and last, this stand-in takes the codeword of all ones.
  CodeLengths lengths = huffman_lengths(histogram);
  while (lengths.back().length > kJpegLongestCodeword) {
    for (SymbolCount& entry : histogram) entry.count = (entry.count + 1) / 2;  // Evener counts make a shallower tree.
    lengths = huffman_lengths(histogram);
  }
  lengths.pop_back();
  return PrefixCode(lengths);
}

Bytes huffman_segment(const PrefixCode& code, JpegTable table) {
  Bytes segment(1 + kJpegLongestCodeword);
  segment[0] = table << 4;
  for (const auto& [symbol, length] : code.in_code_order()) {
    ++segment[length];
    segment.push_back(symbol);
  }
  return segment;
}

Bytes quantisation_segment(const JpegSteps& steps) {
  Bytes segment{0};  // Table 0, of 8-bit steps.
  for (const int place : kZigzag) segment.push_back(steps[place]);
  return segment;
}

Bytes frame_segment(const ClipShape& shape) {
  BitWriter segment;
  segment.put(shape.bits, 8);
  segment.put(shape.height, 16);
  segment.put(shape.width, 16);
  for (const int byte : {1, 1, 0x11, 0}) segment.put(byte, 8);  // One component: number 1, not subsampled, table 0.
  return segment.bytes();
}

void append_marker(Bytes& file, JpegMarker marker) { file.insert(file.end(), {0xFF, static_cast<uint8_t>(marker)}); }

void append_segment(Bytes& file, JpegMarker marker, const Bytes& content) {
  append_marker(file, marker);
  const size_t length = content.size() + 2;
  file.insert(file.end(), {static_cast<uint8_t>(length >> 8), static_cast<uint8_t>(length)});
  file.insert(file.end(), content.begin(), content.end());
}

void append_scan(Bytes& file, const std::vector<JpegToken>& tokens, const std::array<PrefixCode, 2>& codes) {
  BitWriter scan;
  for (const auto& [table, symbol, value] : tokens) {
    codes[table].put(symbol, scan);
    scan.put(value < 0 ? value - 1 : value, magnitude_bits(value));  // One's complement: a leading 0 means negative.
  }
  while (scan.size_in_bits() % 8 != 0) scan.put_bit(true);
  for (const uint8_t byte : scan.bytes()) {
    file.push_back(byte);
    if (byte == 0xFF) file.push_back(0);  // So that it is not taken for a marker.
  }
}

}  // namespace

Bytes write_jpeg(const LumaClip& clip, int frame, int quality) {
  LumaClip picture({clip.shape().width, clip.shape().height, 1});
  in_scan_order(picture.shape(), [&](Position at) { picture.set(at, clip[{at.x, at.y, frame}]); });
  const JpegSteps steps = jpeg_steps(quality);
  const std::vector<JpegToken> tokens = tokens_of(picture, steps);
  const std::array codes{jpeg_code(tokens, kDcTable), jpeg_code(tokens, kAcTable)};

  Bytes file;
  append_marker(file, JpegMarker::kStartOfImage);
  // Version 1.1, square samples, no thumbnail.
  append_segment(file, JpegMarker::kJfif, {'J', 'F', 'I', 'F', 0, 1, 1, 0, 0, 1, 0, 1, 0, 0});
  append_segment(file, JpegMarker::kQuantisationTable, quantisation_segment(steps));
  append_segment(file, JpegMarker::kFrame, frame_segment(picture.shape()));
  for (const JpegTable table : {kDcTable, kAcTable}) {
    append_segment(file, JpegMarker::kHuffmanTable, huffman_segment(codes[table], table));
  }
  // One component: number 1, with Huffman tables 0; coefficients 0 to 63, at full precision.
  append_segment(file, JpegMarker::kScan, {1, 1, 0, 0, kDctArea - 1, 0});
  append_scan(file, tokens, codes);
  append_marker(file, JpegMarker::kEndOfImage);
  return file;
}

}  // namespace zoe::textbook
