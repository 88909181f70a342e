#include <gmock/gmock.h>

#include <random>

#include "common/error.h"
#include "decoder/stream_reader.h"
#include "tests/support/codec.h"
#include "tests/support/units.h"

namespace zoe::test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

/// Three key frames, the later two with B frames that lead them.
class Damaged : public ::testing::Test {
 protected:
  static constexpr int kFrames = 20;

  /// Where the packet with this coding index starts; after the last comes the end marker.
  ptrdiff_t start_of(int packet) const {
    ptrdiff_t start = 0;
    for (int i = 0; i < packet; ++i) start += std::ssize(encoded_.frames[i].packet);
    return start;
  }

  Bytes without(ptrdiff_t first, ptrdiff_t end) const {
    Bytes stream = encoded_.stream;
    stream.erase(stream.begin() + first, stream.begin() + end);
    return stream;
  }

  /// The display index of the first key frame that starts at this byte or later.
  int64_t next_key(ptrdiff_t byte) const {
    for (int i = 0; i < kFrames; ++i) {
      const FrameInfo& info = encoded_.frames[i].info;
      if (info.type == FrameType::kI && start_of(i) >= byte) return info.display_index;
    }
    return kFrames;
  }

  void expect_concealed(const Bytes& stream, int64_t exact_from) const {
    const Decoded decoded = decode(stream);
    ASSERT_EQ(std::ssize(decoded.frames), kFrames);
    EXPECT_THAT(decoded.faults, Contains(HasSubstr("lost")));
    for (const int64_t index : mismatches(encoded_, decoded)) {
      EXPECT_TRUE(decoded.frames[index].damaged) << index;
      EXPECT_LT(index, exact_from);
    }
  }

  const Encoded encoded_ = encode(clip_of(busy_scene({32, 16}), kFrames), "preset=fast qp=34 keyint=8 bframes=3");
};

bool is_noticed(const Bytes& stream) {
  StreamReader reader;
  reader.send(stream);
  reader.finish();
  while (reader.next()) continue;
  return !reader.take_faults().empty();
}

TEST_F(Damaged, AnyRunOfMissingFramesIsConcealedUntilTheNextKeyFrame) {
  for (int first = 0; first < kFrames; ++first) {
    for (int end = first + 1; end <= std::min(first + 9, kFrames); ++end) {
      SCOPED_TRACE("packets " + std::to_string(first) + " to " + std::to_string(end - 1));
      expect_concealed(without(start_of(first), start_of(end)), next_key(start_of(end)));
    }
  }
}

TEST_F(Damaged, AFlippedOrMissingByteIsConcealedUntilTheNextKeyFrame) {
  for (int packet = 0; packet < kFrames; ++packet) {
    for (const ptrdiff_t byte : {start_of(packet), start_of(packet) + 4, start_of(packet + 1) - 1}) {
      SCOPED_TRACE("byte " + std::to_string(byte));
      Bytes flipped = encoded_.stream;
      flipped[byte] ^= 0x84;
      expect_concealed(flipped, next_key(byte + 1));
      expect_concealed(without(byte, byte + 1), next_key(byte + 1));
    }
  }
}

TEST_F(Damaged, NoFlippedBitPassesUnnoticed) {
  ASSERT_FALSE(is_noticed(encoded_.stream));
  for (size_t bit = 0; bit < 8 * encoded_.stream.size(); bit += 3) {
    Bytes stream = encoded_.stream;
    stream[bit / 8] ^= 1 << bit % 8;
    EXPECT_TRUE(is_noticed(stream)) << bit;
  }
}

TEST_F(Damaged, NoCutPassesUnnoticed) {
  for (ptrdiff_t length = start_of(1); length < std::ssize(encoded_.stream); ++length)
    EXPECT_TRUE(is_noticed(without(length, std::ssize(encoded_.stream)))) << length;
}

TEST_F(Damaged, ACutStreamJoinedToAnotherLosesNoneOfTheSecond) {
  Bytes stream = without(start_of(6) + 2, std::ssize(encoded_.stream));
  stream.insert(stream.end(), encoded_.stream.begin(), encoded_.stream.end());
  const Decoded decoded = decode(stream);
  ASSERT_GT(decoded.frames.size(), kFrames);
  EXPECT_THAT(decoded.faults, Not(IsEmpty()));
  EXPECT_THAT(mismatches(encoded_, {{decoded.frames.end() - kFrames, decoded.frames.end()}, {}}), IsEmpty());
}

TEST_F(Damaged, TheLossOfTheOnlyHeaderIsNamed) {
  Bytes stream = without(start_of(5), std::ssize(encoded_.stream));
  stream[9] ^= 1;
  EXPECT_THAT([&] { decode(stream); }, ::testing::ThrowsMessage<StreamError>(HasSubstr("damaged at byte 0")));
}

TEST_F(Damaged, StrictGivesTheFramesBeforeTheFaultAndNoOthers) {
  for (int victim = 0; victim < kFrames; ++victim) {
    const Bytes stream = without(start_of(victim), start_of(victim + 1));
    const std::vector<DecodedFrame> lenient = decode(stream).frames;
    const Decoded strict = decode(stream, {.threads = 1 + victim % 3, .strict = true}, 50);
    EXPECT_EQ(std::ssize(strict.frames), std::ranges::find(lenient, true, &DecodedFrame::damaged) - lenient.begin());
    EXPECT_EQ(mismatches(encoded_, strict).size(), kFrames - strict.frames.size());
    EXPECT_THAT(strict.faults, Not(IsEmpty()));
  }
}

TEST(PictureHashes, CatchAWrongPictureInAnIntactStream) {
  for (const char* words : {"hash", "hash enable=extra-precision", "hash entropy=huffman"}) {
    const Encoded encoded = encode(clip_of(busy_scene({35, 19}), 3), std::string("gop=IPP ") + words);
    const Decoded whole = decode(encoded.stream);
    EXPECT_THAT(mismatches(encoded, whole), IsEmpty());
    EXPECT_THAT(whole.frames, ::testing::Each(::testing::Field(&DecodedFrame::matches_hash, true)));

    int frame = 0;
    const Bytes stream = resealed(encoded.stream, [&](UnitKind kind, Bytes& payload) {
      if (kind == UnitKind::kFrame && frame++ == 2) payload[3] ^= 0xF0;
    });
    const Decoded decoded = decode(stream);
    EXPECT_THAT(decoded.faults, ElementsAre("frame 2 does not match its hash")) << words;
    EXPECT_TRUE(decoded.frames.at(2).damaged);
    EXPECT_EQ(decode(stream, {.threads = 1, .strict = true}).frames.size(), 2);
  }
}

// The checksums are made good, so that the parser and the reconstruction meet the noise.
TEST(Noise, AnyPayloadDecodesTheSameOnEveryCpu) {
  std::mt19937 random(1);
  const Geometry geometry{72, 40, ChromaFormat::k420, 10};
  for (const char* words : {"enable=warp,multi-ref", "entropy=huffman", "profile=classic", "lossless"}) {
    for (const Clip& clip : {clip_of(busy_scene(geometry), 5), screen_clip(geometry, 3)}) {
      const Encoded encoded = encode(clip, words);
      for (int round = 0; round < 6; ++round) {
        const Bytes stream = resealed(encoded.stream, [&](UnitKind kind, Bytes& payload) {
          if (kind != UnitKind::kFrame) return;
          payload.resize(3);
          for (int i = 0; i < 600; ++i)
            payload.push_back(static_cast<uint8_t>(round % 2 == 0 ? random() : random() & random() & random()));
        });
        const Decoded plain = decode(stream, {.threads = 1, .cpu = CpuLevel::kScalar});
        const Decoded fast = decode(stream, {.threads = 2});
        ASSERT_THAT(plain.faults, IsEmpty());
        ASSERT_EQ(fast.frames.size(), clip.size());
        for (size_t i = 0; i < clip.size(); ++i)
          EXPECT_EQ(raw_bytes(*plain.frames.at(i).picture), raw_bytes(*fast.frames[i].picture)) << words;
      }
    }
  }
}

}  // namespace
}  // namespace zoe::test
