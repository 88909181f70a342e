#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include "lab/textbook/explain.h"
#include "lab/textbook/packed_file.h"

namespace zoe::textbook {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Message uniform_message(std::mt19937& random, size_t length, int bits) {
  Message message{Symbols(length), bits};
  for (Symbol& symbol : message.symbols) symbol = random() % (1U << bits);
  return message;
}

/// Mostly small symbols, with runs and repeated phrases.
Message patterned_message(std::mt19937& random, size_t length, int bits) {
  Message message{{}, bits, random() % 20};
  Symbols& symbols = message.symbols;
  while (symbols.size() < length) {
    symbols.push_back(random() % (2U << random() % bits));
    if (random() % 8 != 0) continue;
    const size_t distance = 1 + random() % symbols.size();
    for (size_t copies = random() % 30; copies > 0; --copies) symbols.push_back(symbols[symbols.size() - distance]);
  }
  symbols.resize(length);
  return message;
}

/// Also checks that the decoder stops exactly where the encoder did, whatever follows. Returns the number of bits.
size_t expect_round_trip(const Coder& coder, const Message& message) {
  BitWriter out;
  coder.encode(message, out);
  const size_t bits = out.size_in_bits();
  out.put(0xDEADBEEF, 32);
  BitReader in(out.bytes());
  EXPECT_TRUE(coder.decode(in, message.shape()) == message.symbols)
      << coder.name << " on " << message.symbols.size() << " symbols of " << message.bits << " bits";
  EXPECT_EQ(in.get(32), 0xDEADBEEF) << coder.name;
  return bits;
}

template <class Conversion>
Bytes converted(std::span<const uint8_t> input, Conversion conversion) {
  Bytes output;
  conversion(
      [&](std::span<uint8_t> room) {
        const size_t count = std::min(room.size(), input.size());
        std::ranges::copy(input.first(count), room.begin());
        input = input.subspan(count);
        return count;
      },
      [&](std::span<const uint8_t> bytes) { output.insert(output.end(), bytes.begin(), bytes.end()); });
  return output;
}

Bytes packed(const Coder& coder, const Bytes& plain) {
  return converted(plain, [&](const ByteSource& source, const ByteSink& sink) { pack(coder, source, sink); });
}

Bytes unpacked(std::span<const uint8_t> file) { return converted(file, unpack); }

Bytes bytes_of(std::string_view text) { return {text.begin(), text.end()}; }

class EveryCoder : public testing::TestWithParam<std::string_view> {
 protected:
  static const Coder& coder() { return coder_named(GetParam()); }
};

TEST_P(EveryCoder, RoundTripsTheEdgeCases) {
  Symbols all_symbols(256);
  std::iota(all_symbols.begin(), all_symbols.end(), 0);
  for (const Symbols& symbols :
       {Symbols{}, Symbols{0}, Symbols{255}, Symbols(5000, 0), Symbols(5001, 255), all_symbols}) {
    expect_round_trip(coder(), {symbols});
    const Bytes plain(symbols.begin(), symbols.end());
    EXPECT_EQ(unpacked(packed(coder(), plain)), plain);
  }
}

TEST_P(EveryCoder, RoundTripsRandomMessages) {
  std::mt19937 random(3);
  for (const int bits : {1, 2, 3, 8, 10, 16}) {
    for (const size_t longest : {4, 40, 400, 6000}) {
      const size_t length = longest / 2 + random() % (longest / 2);
      expect_round_trip(coder(), uniform_message(random, bits < 16 ? length : length / 8, bits));
      expect_round_trip(coder(), patterned_message(random, length, bits));
    }
  }
}

TEST_P(EveryCoder, DecodesNoiseToAValidMessageOrRefusesIt) {
  std::mt19937 random(4);
  int refusals = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Message message = patterned_message(random, 1 + random() % 100, 1 + trial % 9);
    BitWriter out;
    coder().encode(message, out);
    Bytes damaged = out.bytes();
    for (int hits = 1 + trial % 4; hits > 0; --hits) damaged[random() % damaged.size()] = trial % 5 == 0 ? 0 : random();
    if (trial % 7 == 0) damaged.resize(damaged.size() / 2);
    BitReader in(damaged);
    try {
      const Symbols symbols = coder().decode(in, message.shape());
      ASSERT_EQ(symbols.size(), message.symbols.size());
      ASSERT_LT(std::ranges::max(symbols), message.shape().alphabet_size());
    } catch (const StreamError&) {
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 0);
}

TEST_P(EveryCoder, RefusesAPackedFileWithAnyBitFlippedOrCutAnywhere) {
  Bytes file = packed(coder(), bytes_of("abracadabra, abracadabra"));
  for (size_t i = 0; i < file.size(); ++i) {
    EXPECT_THROW(unpacked(std::span(file).first(i)), StreamError) << "cut at " << i;
    for (int bit = 0; bit < 8; ++bit) {
      file[i] ^= 1 << bit;
      EXPECT_THROW(unpacked(file), StreamError) << "byte " << i << ", bit " << bit;
      file[i] ^= 1 << bit;
    }
  }
  file.push_back(0);
  EXPECT_THROW(unpacked(file), StreamError);
}

TEST_P(EveryCoder, ExplainsAnyText) {
  EXPECT_THAT(explain(coder(), "x"), HasSubstr("1 in all, 1 different. Entropy: 0.000 bits"));
  EXPECT_THAT(explain(coder(), "größ\n\xFF ö"), HasSubstr("8 in all, 7 different. Entropy: 2.750 bits"));
  EXPECT_THROW(explain(coder(), ""), UsageError);
}

std::vector<std::string_view> coder_names() {
  std::vector<std::string_view> names;
  for (const Coder* coder : all_coders()) names.push_back(coder->name);
  return names;
}

INSTANTIATE_TEST_SUITE_P(Textbook, EveryCoder, testing::ValuesIn(coder_names()));

TEST(Coders, DictionariesStartAfreshWhenFull) {
  std::mt19937 random(5);
  const Message message = uniform_message(random, 300'000, 8);
  for (const Coder* coder : {&kLz78, &kLzw}) {
    // Over 2^16 steps, even at the widest codes.
    EXPECT_GT(expect_round_trip(*coder, message), size_t{24} << 16);
  }
}

TEST(Coders, EntropyCodersComeCloseToTheirBounds) {
  std::mt19937 random(6);
  Message message{Symbols(50'000), 6};
  for (Symbol& symbol : message.symbols) {
    while (symbol < 63 && random() % 5 != 0) ++symbol;  // Geometric.
  }
  const double bound = entropy(histogram_of(message.symbols)) * static_cast<double>(message.symbols.size());
  const auto excess = [&](const Coder& coder) {
    return static_cast<double>(expect_round_trip(coder, message)) / bound - 1;
  };
  for (const Coder* coder : {&kHuffman, &kAdaptiveHuffman, &kGolomb, &kStaticArithmetic, &kAdaptiveArithmetic}) {
    EXPECT_GT(excess(*coder), 0) << coder->name;
    EXPECT_LT(excess(*coder), 0.015) << coder->name;
  }
  EXPECT_LT(excess(kStaticArithmetic), excess(kHuffman));
  EXPECT_LT(excess(kGolomb), excess(kRice));
}

TEST(Coders, TheContextCoderLearnsFromTheRowAbove) {
  std::mt19937 random(7);
  Message stripes = uniform_message(random, 10'000, 1);
  stripes.row_width = 100;
  for (size_t i = stripes.row_width; i < stripes.symbols.size(); ++i)
    stripes.symbols[i] = stripes.symbols[i - stripes.row_width];
  EXPECT_LT(expect_round_trip(kBinaryContext, stripes), 500);
}

TEST(PackedFile, HoldsSeveralBlocksAndNoticesAMissingOne) {
  const Bytes plain((size_t{2} << 20) + 5, 'z');
  Bytes file = packed(kRunLength, plain);
  EXPECT_TRUE(unpacked(file) == plain);
  const std::ptrdiff_t header = 9 + std::ssize(kRunLength.name);
  const std::ptrdiff_t block = 12 + file[header + 7];
  file.erase(file.begin() + header, file.begin() + header + block);
  EXPECT_THAT([&] { unpacked(file); }, ThrowsMessage<StreamError>(HasSubstr("checksum")));
}

TEST(PackedFile, NamesWhatIsWrong) {
  using namespace std::string_view_literals;
  const auto expect_refusal = [](std::string_view file, const char* cause) {
    EXPECT_THAT([&] { unpacked(bytes_of(file)); }, ThrowsMessage<StreamError>(HasSubstr(cause)));
  };
  expect_refusal("plain text", "not written by");
  expect_refusal("ZOEPACK\2\3lzw", "version");
  expect_refusal("ZOEPACK\1\3lz\n", "method 'lz?'");
  expect_refusal("ZOEPACK\1\3lzw\xFF\xFF\xFF\xFF\0\0\0\1"sv, "too long");
  expect_refusal("ZOEPACK\1\3lzw\0\0\0\1\xFF\xFF\xFF\xFF"sv, "too long");
  expect_refusal("ZOEPACK\1\3lzw\0\1\0\0\0\1\0\0"sv, "cut short");
}

}  // namespace
}  // namespace zoe::textbook
