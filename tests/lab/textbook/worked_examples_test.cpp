// Results that can be looked up in a textbook or worked out on paper.

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "lab/textbook/coders/arithmetic.h"
#include "lab/textbook/coders/coder.h"
#include "lab/textbook/coders/huffman.h"
#include "lab/textbook/coders/shannon_fano.h"
#include "lab/textbook/coders/zero_runs.h"
#include "lab/textbook/lossy/block_truncation.h"
#include "lab/textbook/lossy/jpeg.h"
#include "lab/textbook/predictors/bit_planes.h"
#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::ElementsAreArray;

Histogram with_counts(const std::vector<uint64_t>& counts) {
  Histogram histogram;
  for (const uint64_t count : counts) histogram.push_back({static_cast<Symbol>(histogram.size()), count});
  return histogram;
}

double total_bits(const Histogram& histogram, const CodeLengths& lengths) {
  double bits = 0;
  for (size_t i = 0; i < histogram.size(); ++i) bits += static_cast<double>(histogram[i].count) * lengths[i].length;
  return bits;
}

double huffman_rate(const Histogram& histogram) {
  return total_bits(histogram, huffman_lengths(histogram)) / static_cast<double>(total_count(histogram));
}

std::vector<int> lengths_alone(const CodeLengths& lengths) {
  std::vector<int> numbers(lengths.size());
  std::ranges::transform(lengths, numbers.begin(), &CodeLength::length);
  return numbers;
}

std::vector<std::string> working(const Coder& coder, std::string_view text, size_t column) {
  std::vector<std::string> entries;
  for (const auto& row : coder.explain(Example(text)).rows) entries.push_back(row.at(column));
  return entries;
}

TEST(WorkedExample, Entropy) { EXPECT_NEAR(entropy(with_counts({1, 3})), 0.811, 0.0005); }

TEST(WorkedExample, HuffmanLengths) {
  const Histogram histogram = with_counts({15, 7, 7, 6, 5});
  EXPECT_THAT(lengths_alone(huffman_lengths(histogram)), ElementsAre(1, 3, 3, 3, 3));
  EXPECT_EQ(total_bits(histogram, huffman_lengths(histogram)), 90);
}

TEST(WorkedExample, HuffmanRates) {
  const Histogram percent = with_counts({30, 30, 13, 12, 10, 5});
  EXPECT_DOUBLE_EQ(huffman_rate(percent), 2.4);
  EXPECT_NEAR(entropy(percent), 2.340, 0.0005);

  const Histogram skewed = with_counts({832700, 801000, 114000, 36500, 11700, 11700, 7700, 4390, 3920, 3130});
  EXPECT_NEAR(huffman_rate(skewed), 1.7498, 0.00005);
  EXPECT_NEAR(entropy(skewed), 1.5830, 0.00005);

  const Histogram dyadic = with_counts({16, 8, 4, 2, 1, 1});
  EXPECT_DOUBLE_EQ(huffman_rate(dyadic), 1.9375);
  EXPECT_DOUBLE_EQ(entropy(dyadic), 1.9375);
}

TEST(WorkedExample, PrefixCodesKeepKraftsInequality) {
  EXPECT_EQ(kraft_sum({{0, 1}, {1, 1}, {2, 2}}), 1.25);
  EXPECT_THROW(PrefixCode({{0, 1}, {1, 1}, {2, 2}}), StreamError);
  std::mt19937 random(1);
  for (size_t size = 1; size < 100; ++size) {
    std::vector<uint64_t> counts(size);
    for (uint64_t& count : counts) count = 1 + random() % (1U << random() % 16);
    const Histogram histogram = with_counts(counts);
    EXPECT_LE(kraft_sum(huffman_lengths(histogram)), 1);
    EXPECT_LE(kraft_sum(shannon_fano_lengths(histogram)), 1);
    EXPECT_LE(total_bits(histogram, huffman_lengths(histogram)),
              total_bits(histogram, shannon_fano_lengths(histogram)));
  }
}

TEST(WorkedExample, HuffmanOnBlocksOfNSymbolsIsWithinOneNthOfABit) {
  const std::vector<uint64_t> source{18, 1, 1};
  std::vector<uint64_t> blocks{1};
  for (int n = 1; n <= 6; ++n) {
    std::vector<uint64_t> longer;
    for (const uint64_t block : blocks) {
      for (const uint64_t count : source) longer.push_back(block * count);
    }
    blocks = longer;
    const double excess = huffman_rate(with_counts(blocks)) / n - entropy(with_counts(source));
    EXPECT_GE(excess, 0);
    EXPECT_LT(excess, 1.0 / n);
  }
}

TEST(WorkedExample, ShannonFano) {
  const Histogram hallo = histogram_of(Example("HALLO").message.symbols);
  EXPECT_EQ(total_bits(hallo, shannon_fano_lengths(hallo)), 10);
  // Here it differs from Huffman's code, and takes 89 bits for that one's 87.
  EXPECT_THAT(lengths_alone(shannon_fano_lengths(with_counts({15, 7, 6, 6, 5}))), ElementsAre(2, 2, 2, 3, 3));
}

/// The interval of a message, and the integer coder's codeword for it.
std::pair<RealInterval, std::string> arithmetic_coding(const std::vector<Share>& shares) {
  RealInterval interval;
  BitWriter out;
  ArithmeticEncoder encoder(out);
  for (const Share& share : shares) {
    interval.narrow(share);
    encoder.put(share);
  }
  encoder.finish();
  return {interval, out.digits()};
}

double binary_fraction(const std::string& digits) {
  return std::ldexp(std::stoi(digits, nullptr, 2), -static_cast<int>(digits.size()));
}

TEST(WorkedExample, ArithmeticCodingOfCaee) {
  const Share a{0, 20, 100};
  const Share c{30, 50, 100};
  const Share e{55, 85, 100};
  const Share end{90, 100, 100};
  const auto [interval, codeword] = arithmetic_coding({c, a, e, e, end});
  EXPECT_NEAR(interval.low, 0.33184, 1e-12);
  EXPECT_NEAR(interval.high(), 0.33220, 1e-12);
  EXPECT_NEAR(-std::log2(interval.width), 11.44, 0.005);
  for (const std::string& digits : {std::string("01010101"), codeword}) {
    EXPECT_GE(binary_fraction(digits), interval.low);
    EXPECT_LT(binary_fraction(digits), interval.high());
  }
}

TEST(WorkedExample, ArithmeticCodingOfAaabaa) {
  const Share a{0, 8, 10};
  const Share b{8, 10, 10};
  const auto [interval, codeword] = arithmetic_coding({a, a, a, b, a, a});
  EXPECT_NEAR(interval.low, 0.4096, 1e-12);
  EXPECT_NEAR(interval.high(), 0.475136, 1e-12);
  EXPECT_EQ(codeword, "01110");
}

TEST(WorkedExample, ArithmeticScalings) {
  EXPECT_THAT(working(kStaticArithmetic, "ABBC", 4), ElementsAre("E1 E1", "E3", "E3", "E2 E2"));
  EXPECT_THAT(working(kStaticArithmetic, "ABBC", 5), ElementsAre("00", "", "", "1001"));
}

TEST(WorkedExample, Lzw) {
  EXPECT_THAT(kLzw.explain(Example("ABABBABCABABBA")).notes, Contains("Codes: 1 2 4 5 2 3 4 6 1"));
  EXPECT_THAT(kLzw.explain(Example("ababcbababaaaaabab")).notes, Contains("Codes: 1 2 4 3 5 8 1 10 10 8"));
}

TEST(WorkedExample, LzwCodeUsedBeforeTheDecoderHasIt) {
  const Example example("ABABBABCABBABBA");
  EXPECT_THAT(kLzw.explain(example).notes, Contains("Codes: 1 2 4 5 2 3 6 10"));
  BitWriter out;
  kLzw.encode(example.message, out);
  BitReader in(out.bytes());
  EXPECT_EQ(kLzw.decode(in, example.message.shape()), example.message.symbols);
}

TEST(WorkedExample, OtherDictionaryCoders) {
  EXPECT_THAT(working(kLz77, "aacaacabcabaaac", 1),
              ElementsAre("(0, 0, a)", "(1, 1, c)", "(3, 4, b)", "(3, 3, a)", "(1, 2, c)"));
  EXPECT_THAT(working(kLzss, "AABBCBBAABC", 2), ElementsAre("A", "A", "B", "B", "C", "(3, 2)", "(7, 3)", "C"));
  EXPECT_THAT(working(kLz78, "ABBCBCABA", 0), ElementsAre("(0, A)", "(0, B)", "(2, C)", "(3, A)", "(2, A)"));
}

TEST(WorkedExample, GolombAndShiftCodewords) {
  // The best divisor for this text is 3.
  EXPECT_THAT(working(kGolomb, "aaabcdefghij", 3),
              ElementsAre("00", "010", "011", "100", "1010", "1011", "1100", "11010", "11011", "11100"));
  EXPECT_THAT(working(kRice, "aaabbbcdef", 3), ElementsAre("00", "01", "100", "101", "1100", "1101"));
  EXPECT_THAT(working(kShiftCode, "aabbbccccde", 3), ElementsAre("00", "01", "10", "1100", "1101"));
}

TEST(WorkedExample, ZeroRuns) {
  const std::vector<int> values{0, 0, -3, 5, 0, -2, 0, 0, 0, 0, 2, -4, 0, 0, 0, 1};
  const std::vector<RunLevel> pairs{{2, -3}, {0, 5}, {1, -2}, {4, 2}, {0, -4}, {3, 1}};
  EXPECT_EQ(zero_runs(values), pairs);
  EXPECT_EQ(expand_zero_runs(pairs, values.size()), values);
}

TEST(WorkedExample, GrayCode) {
  const std::vector<int> codes{0, 1, 3, 2, 6, 7, 5, 4};
  for (int number = 0; number < 8; ++number) {
    EXPECT_EQ(to_gray_code(number), codes[number]);
    EXPECT_EQ(from_gray_code(codes[number]), number);
  }
}

TEST(WorkedExample, LosslessJpegPredictors) {
  constexpr int kA = 100;
  constexpr int kB = 120;
  constexpr int kC = 90;
  constexpr int kSample = 111;
  LumaClip clip({2, 2, 1});
  clip.set({0, 0}, kC);
  clip.set({1, 0}, kB);
  clip.set({0, 1}, kA);
  clip.set({1, 1}, kSample);
  const std::array predictions{kA, kB, kC, kA + kB - kC, kA + (kB - kC) / 2, kB + (kA - kC) / 2, (kA + kB) / 2};
  for (size_t i = 0; i < predictions.size(); ++i) {
    // Whatever the predictor, the first row uses the left neighbour and the first column the upper one.
    EXPECT_THAT(
        kLosslessJpeg[i].analyse(clip).parts[0].symbols,
        ElementsAre(fold_sign(kC - 128), fold_sign(kB - kC), fold_sign(kA - kC), fold_sign(kSample - predictions[i])));
  }
}

/// The mean, the variance and the mean absolute deviation.
std::array<double, 3> moments_of(const std::vector<double>& values) {
  const auto size = static_cast<double>(values.size());
  std::array<double, 3> moments{};
  for (const double value : values) moments[0] += value / size;
  for (const double value : values) {
    moments[1] += (value - moments[0]) * (value - moments[0]) / size;
    moments[2] += std::abs(value - moments[0]) / size;
  }
  return moments;
}

TEST(WorkedExample, BlockTruncationKeepsItsMoments) {
  std::mt19937 random(2);
  for (unsigned spread = 1; spread <= 256; ++spread) {
    Block block(16);
    for (int& sample : block) sample = static_cast<int>(random() % spread);
    const auto original = moments_of({block.begin(), block.end()});
    const auto truncated = [&](const TwoLevels& levels) {
      std::vector<double> values(block.begin(), block.end());
      for (double& value : values) value = value > original[0] ? levels.high : levels.low;
      return moments_of(values);
    };
    EXPECT_NEAR(truncated(btc_levels(block))[0], original[0], 1e-9);
    EXPECT_NEAR(truncated(btc_levels(block))[1], original[1], 1e-9);
    EXPECT_NEAR(truncated(ambtc_levels(block))[0], original[0], 1e-9);
    EXPECT_NEAR(truncated(ambtc_levels(block))[2], original[2], 1e-9);
  }
}

TEST(WorkedExample, DctAndJpegQuantisation) {
  const Block block{
      124, 125, 122, 120, 122, 119, 117, 118,  //
      121, 121, 120, 119, 119, 120, 120, 118,  //
      126, 124, 123, 122, 121, 121, 120, 120,  //
      124, 124, 125, 125, 126, 125, 124, 124,  //
      127, 127, 128, 129, 130, 128, 127, 125,  //
      143, 142, 143, 142, 140, 139, 139, 139,  //
      150, 148, 152, 152, 152, 152, 150, 151,  //
      156, 159, 158, 155, 158, 158, 157, 156,
  };
  const Spectrum spectrum = forward_dct(block);
  EXPECT_NEAR(spectrum[0], 39.88, 0.0051);
  EXPECT_NEAR(spectrum[1], 6.57, 0.005);
  EXPECT_NEAR(spectrum[8], -102.44, 0.005);
  EXPECT_NEAR(spectrum[16], 37.77, 0.005);
  EXPECT_EQ(inverse_dct(spectrum), block);

  Spectrum expected{32, 11};
  expected[8] = -108;
  expected[16] = 42;
  EXPECT_THAT(jpeg_dequantise(jpeg_quantise(spectrum, jpeg_steps(50)), jpeg_steps(50)), ElementsAreArray(expected));
}

}  // namespace
}  // namespace zoe::textbook
