#pragma once

#include <array>
#include <span>

#include "lab/textbook/bit_stream.h"
#include "lab/textbook/lossy/dct.h"

// Baseline JPEG (ITU-T T.81) for grey pictures: threshold sampling with a step for each frequency, chosen to suit the
// eye.

namespace zoe::textbook {

/// Row by row, like a Spectrum.
using JpegSteps = std::array<int, kDctArea>;

/// The standard's luminance table, scaled as libjpeg does. Quality is 1 to 100, and 50 leaves the table as it is.
JpegSteps jpeg_steps(int quality);

/// Quantised coefficients in zigzag order, and the spectrum that they stand for.
std::vector<int> jpeg_quantise(const Spectrum& spectrum, const JpegSteps& steps);
Spectrum jpeg_dequantise(std::span<const int> levels, const JpegSteps& steps);

/// One frame as a JFIF file, with Huffman tables made for it.
Bytes write_jpeg(const LumaClip& clip, int frame, int quality);

/// Reads the files that write_jpeg() writes, and none of JPEG's other forms.
LumaClip read_jpeg(std::span<const uint8_t> file);

/// The byte after 0xFF that begins each segment of a file.
enum class JpegMarker : uint8_t {
  kFrame = 0xC0,
  kHuffmanTable = 0xC4,
  kStartOfImage = 0xD8,
  kEndOfImage = 0xD9,
  kScan = 0xDA,
  kQuantisationTable = 0xDB,
  kJfif = 0xE0,
};

inline constexpr int kJpegLongestCodeword = 16;

/// An AC symbol is 16 times a run of zeros, plus the number of bits of the level after it. Two have no level.
inline constexpr int kJpegEndOfBlock = 0x00;
inline constexpr int kJpegSixteenZeros = 0xF0;

}  // namespace zoe::textbook
