#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "common/entropy/binarisation.h"
#include "common/entropy/bit_counter.h"
#include "common/entropy/huffman_table.h"
#include "common/entropy/range_coder.h"
#include "common/residual/scan.h"

namespace zoe {
namespace {

/// Codes the same seeded mixture of elements with any coder, and returns what came back.
template <Coder C>
std::vector<int> code_mixture(C& coder, uint32_t seed, int count) {
  std::mt19937 random(seed);
  const auto draw = [&](uint32_t limit) {
    const auto value = static_cast<int>(random() % limit);
    return C::kReads ? 0 : value;
  };
  std::vector<int> values;
  for (int i = 0; i < count; ++i) {
    switch (random() % 5) {
      case 0: values.push_back(coder.flag(0, draw(50) == 1)); break;
      case 1: values.push_back(static_cast<int>(coder.bits(16, draw(65536)))); break;
      case 2: values.push_back(code_unary(coder, contexts::kMergeIndex, 20, draw(21))); break;
      case 3: values.push_back(code_uniform(coder, 61, draw(61))); break;
      default: values.push_back(code_signed_golomb(coder, contexts::kQpChange, draw(60000) - 30000));
    }
  }
  return values;
}

TEST(RangeCoder, ReadsBackWhatWasWritten) {
  for (uint32_t seed = 0; seed < 300; ++seed) {
    std::vector<uint8_t> bytes;
    ContextSet written{};
    RangeWriter writer(written, bytes);
    const std::vector<int> values = code_mixture(writer, seed, static_cast<int>(seed));
    writer.finish();
    ContextSet read{};
    RangeReader reader(read, bytes);
    ASSERT_EQ(code_mixture(reader, seed, static_cast<int>(seed)), values) << "seed " << seed;
  }
}

TEST(RangeCoder, ComesCloseToTheEntropyAndToTheBitCounter) {
  constexpr int kFlags = 40000;
  std::mt19937 random(1);
  std::vector<uint8_t> bytes;
  ContextSet contexts{};
  RangeWriter writer(contexts, bytes);
  BitCounter counter(contexts);
  for (int i = 0; i < kFlags; ++i) writer.flag(0, counter.flag(0, random() % 10 == 0));
  writer.finish();
  const double entropy = -kFlags * (0.1 * std::log2(0.1) + 0.9 * std::log2(0.9));
  const double bits = 8.0 * static_cast<double>(bytes.size());
  EXPECT_NEAR(bits, entropy, 0.04 * entropy);
  EXPECT_NEAR(bits, static_cast<double>(counter.rate()) / kBit, 0.003 * bits);
}

TEST(Context, NeverReachesCertainty) {
  for (const Context::Rates rates : TrainedContext::kRates) {
    for (const bool flag : {false, true}) {
      Context context(flag ? 254 << 7 : 2 << 7, rates);
      for (int i = 0; i < 10000; ++i) context.update(flag);
      EXPECT_GT(context.probability(), 0U);
      EXPECT_LT(context.probability(), 1U << kProbabilityBits);
    }
  }
}

TEST(HuffmanTable, GivesTheOptimalLengths) {
  const HuffmanTable table = HuffmanTable::fit({45, 13, 12, 16, 9, 5});
  std::array<int, 7> lengths{};
  for (int symbol = 0; symbol < 7; ++symbol) lengths[symbol] = table.length(symbol);
  EXPECT_THAT(lengths, ::testing::ElementsAre(1, 3, 3, 3, 4, 4, 0));
}

TEST(HuffmanTable, LimitsTheLengthAndSurvivesTheStream) {
  HuffmanTable::Counts counts{};
  for (int i = 0; i < 30; ++i) counts[i * 8 + 23] = 1U << i;
  std::vector<uint8_t> bytes;
  BitWriter writer(bytes);
  const HuffmanTable table = HuffmanTable::fit(counts);
  table.write(writer);
  for (int i = 0; i < 30; ++i) EXPECT_LE(table.length(table.code(writer, i * 8 + 23)), HuffmanTable::kMaxLength);
  BitReader reader(bytes);
  const HuffmanTable read = HuffmanTable::read(reader);
  for (int i = 0; i < 30; ++i) EXPECT_EQ(read.code(reader, 0), i * 8 + 23);
}

TEST(Scan, TheZigzagIsThatOfJpeg) {
  const Scan& scan = scan_of({8, 8});
  std::array<int, 15> offsets{};
  for (int i = 0; i < 15; ++i) offsets[i] = scan.offsets[scan.zigzag[i]];
  EXPECT_THAT(offsets, ::testing::ElementsAre(0, 1, 8, 16, 9, 2, 3, 10, 17, 24, 32, 25, 18, 11, 4));
}

TEST(Trellis, AGroupOfZerosLeadsEachStateBackToItself) {
  for (int start = 0; start < kTrellisStates; ++start) {
    int state = start;
    for (int i = 0; i < kGroupSize; ++i) state = kNextState[state][0];
    EXPECT_EQ(state, start);
  }
}

TEST(PortableMath, AgreesWithTheCLibrary) {
  for (int i = -200; i <= 200; ++i) {
    const double x = i * 0.173;
    EXPECT_NEAR(portable_exp2(x) / std::exp2(x), 1, 1e-6);
    EXPECT_NEAR(portable_log2(std::exp2(x)), x, 1e-6);
  }
}

}  // namespace
}  // namespace zoe
