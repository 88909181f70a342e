#include <gmock/gmock.h>

#include <random>

#include "common/error.h"
#include "decoder/stream_reader.h"
#include "tests/decoder/losses.h"
#include "tests/support/units.h"

namespace zoe::test {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Lt;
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
    expect_honest(encoded_, decoded);
    EXPECT_THAT(marked_as_damaged(decoded), Each(Lt(exact_from)));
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

TEST_F(Damaged, ALostFrameThatNothingRefersToLeavesTheOtherLevelsAsTheyWere) {
  const Decoded decoded = decode(without_frames(encoded_, {1}));
  EXPECT_THAT(mismatches(encoded_, decoded), ElementsAre(1, 3, 5, 7));
  EXPECT_THAT(decoded.faults, ElementsAre(HasSubstr("damaged at byte"), "frame 1 is lost", "frame 3 is lost",
                                          "frames 5 to 7 may be wrong, and 2 of them are lost"));
}

TEST(Repair, OneWrongByteInAFrameLeavesEveryPictureRight) {
  // Both checksums: the first has frames of tens of bytes, and the second of thousands.
  for (const char* words : {"qp=34", "qp=2", "qp=34 resilient", "qp=34 entropy=huffman"}) {
    const Encoded encoded =
        encode(clip_of(busy_scene({64, 48}), 9), std::string("preset=fast keyint=4 bframes=3 ") + words);
    size_t end = 0;
    for (const EncodedFrame& frame : encoded.frames) {
      end += frame.packet.size();
      const size_t size = frame.info.bytes;
      for (const size_t back : {size_t{1}, size_t{5}, size / 2, size / 2 + 5, size - 2, size}) {
        Bytes stream = encoded.stream;
        stream[end - std::min(back, size)] ^= 0x20;
        const Decoded decoded = decode(stream);
        EXPECT_THAT(mismatches(encoded, decoded), IsEmpty()) << words << ", byte " << end - back;
        EXPECT_THAT(decoded.faults, Not(IsEmpty()));
      }
    }
  }
}

TEST(Concealment, FollowsTheMotionOfTheFramesAround) {
  const Clip clip = clip_of({.geometry = {192, 128}, .pan = {3, -2}}, 9);
  const std::vector<std::pair<const char*, int>> losses{
      {"gop=IPPPPPPPP", 5}, {"gop=IBBBPBBBP", 5}, {"gop=IBBBPBBBP", 6}, {"gop=IPPPP", 5}};
  for (const auto& [words, lost] : losses) {
    const Encoded encoded = encode(clip, std::string("preset=fast qp=24 ") + words);
    const Decoded decoded = decode(without_frames(encoded, {lost}));
    const double frozen = luma_psnr(*clip[lost], *clip[lost - 1]);
    EXPECT_GT(luma_psnr(*clip[lost], *decoded.frames.at(lost).picture), frozen + 6) << words << ", frame " << lost;
  }
}

/// Overwrites, removes, repeats or inserts a run of bytes, after the first frame and before the end marker.
/// Returns whether it repeated one.
bool spoil(Bytes& stream, size_t first, std::mt19937& random) {
  constexpr size_t kEndBytes = 16;
  const size_t start = first + random() % (stream.size() - kEndBytes - first);
  const size_t length = std::min<size_t>(1 + random() % (2 << random() % 8), stream.size() - kEndBytes - start);
  const auto begin = stream.begin() + static_cast<ptrdiff_t>(start);
  Bytes run(begin, begin + static_cast<ptrdiff_t>(length));
  const uint32_t kind = random() % 4;
  for (uint8_t& byte : run) byte ^= kind < 2 ? 1 + random() % 255 : 0;
  if (kind == 0) std::ranges::copy(run, begin);
  if (kind == 1 || kind == 2) stream.insert(begin, run.begin(), run.end());
  if (kind == 3) stream.erase(begin, begin + static_cast<ptrdiff_t>(length));
  return kind == 2;
}

TEST(AnyDamage, IsOwnedUpToAndGivesTheSamePicturesHoweverItIsDecoded) {
  std::mt19937 random(1);
  const Clip clip = clip_of(busy_scene({136, 72}), 20);
  for (const char* words : {"keyint=8", "low-delay keyint=8", "profile=classic keyint=9", "resilient keyint=8 hash",
                            "resilient slice-bytes=100 keyint=8", "resilient low-delay keyint=6 slice-bytes=100"}) {
    const Encoded encoded = encode(clip, std::string("preset=fast qp=30 ") + words);
    for (int round = 0; round < 12; ++round) {
      SCOPED_TRACE(words + (", round " + std::to_string(round)));
      Bytes stream = encoded.stream;
      bool has_repeat = false;
      for (int times = 0; times <= round % 3; ++times)
        has_repeat |= spoil(stream, encoded.frames[0].packet.size(), random);
      Decoded plain = decode(stream);
      const Decoded other = decode(stream, {.threads = 3}, 1 + random() % 40);
      ASSERT_EQ(other.frames.size(), plain.frames.size());
      for (size_t i = 0; i < plain.frames.size(); ++i)
        EXPECT_TRUE(raw_bytes(*other.frames[i].picture) == raw_bytes(*plain.frames[i].picture)) << i;
      // Without numbers, frames that come twice pass for new ones, and after the last key frame nothing corrects that.
      const bool may_run_over = has_repeat && !std::string_view(words).starts_with("resilient");
      while (may_run_over && plain.frames.size() > clip.size() && plain.frames.back().damaged) plain.frames.pop_back();
      expect_honest(encoded, plain);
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
    EXPECT_THAT(whole.frames, Each(::testing::Field(&DecodedFrame::matches_hash, true)));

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
