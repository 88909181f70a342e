#include "lab/textbook/coders/prefix_code.h"
#include "lab/textbook/lossy/jpeg.h"

namespace zoe::textbook {
namespace {

struct JpegHeaders {
  ClipShape shape;
  JpegSteps steps{};
  CodeLengths dc_lengths;
  CodeLengths ac_lengths;
};

CodeLengths get_huffman_table(BitReader& segment) {
  CodeLengths lengths;
  for (int length = 1; length <= kJpegLongestCodeword; ++length)
    lengths.insert(lengths.end(), segment.get(8), {0, length});
  for (CodeLength& entry : lengths) entry.symbol = segment.get(8);
  return lengths;
}

/// Reads up to the first byte of the scan.
JpegHeaders get_jpeg_headers(BitReader& in) {
  const auto get_marker = [&] {
    require(in.get(8) == 0xFF, "a JPEG marker is missing");
    return static_cast<JpegMarker>(in.get(8));
  };
  require(get_marker() == JpegMarker::kStartOfImage, "this is not a JPEG file");
  JpegHeaders headers;
  for (JpegMarker marker = JpegMarker::kStartOfImage; marker != JpegMarker::kScan;) {
    marker = get_marker();
    const uint32_t length = in.get(16);
    require(length > 2, "a JPEG segment is empty");
    const uint32_t first_byte = in.get(8);
    Bytes rest(length - 3);
    for (uint8_t& byte : rest) byte = in.get(8);
    BitReader segment(rest);
    if (marker == JpegMarker::kQuantisationTable) {
      for (const int place : kZigzag) headers.steps[place] = static_cast<int>(segment.get(8));
    } else if (marker == JpegMarker::kHuffmanTable) {
      (first_byte == 0 ? headers.dc_lengths : headers.ac_lengths) = get_huffman_table(segment);
    } else if (marker == JpegMarker::kFrame) {
      const auto height = static_cast<int>(segment.get(16));
      headers.shape = {static_cast<int>(segment.get(16)), height, 1};
    }
  }
  return headers;
}

/// The bytes up to the next marker, without the zero that follows each 0xFF.
Bytes get_scan(BitReader& in) {
  Bytes scan;
  while (true) {
    const uint32_t byte = in.get(8);
    if (byte == 0xFF && in.get(8) != 0) return scan;
    scan.push_back(byte);
  }
}

int get_jpeg_value(BitReader& scan, Symbol symbol) {
  const auto bits = static_cast<int>(symbol % 16);
  const auto value = static_cast<int>(scan.get(bits));
  return 2 * value >= 1 << bits ? value : value + 1 - (1 << bits);
}

}  // namespace

LumaClip read_jpeg(std::span<const uint8_t> file) {
  BitReader in(file);
  const JpegHeaders headers = get_jpeg_headers(in);
  const PrefixCode dc_code(headers.dc_lengths);
  const PrefixCode ac_code(headers.ac_lengths);
  const Bytes scan_bytes = get_scan(in);
  BitReader scan(scan_bytes);
  std::vector<Block> blocks;
  int dc = 0;
  while (blocks.size() < block_grid(headers.shape, kDctSize).samples()) {
    dc += get_jpeg_value(scan, dc_code.get(scan));
    std::vector<int> levels{dc};
    while (levels.size() < kDctArea) {
      const Symbol symbol = ac_code.get(scan);
      if (symbol == kJpegEndOfBlock) break;
      // "Sixteen zeros" needs no case of its own: it reads as a run of 15 and a level of 0.
      levels.insert(levels.end(), symbol / 16, 0);
      levels.push_back(get_jpeg_value(scan, symbol));
    }
    levels.resize(kDctArea, 0);
    blocks.push_back(inverse_dct(jpeg_dequantise(levels, headers.steps)));
  }
  return join_blocks(blocks, headers.shape, kDctSize);
}

}  // namespace zoe::textbook
