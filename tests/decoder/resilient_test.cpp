#include <numeric>

#include "common/error.h"
#include "tests/decoder/losses.h"
#include "tests/support/units.h"

namespace zoe::test {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::Ge;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Lt;
using ::testing::SizeIs;

/// These frames, and all that are predicted from them at any remove.
Indices with_dependents(const Encoded& encoded, Indices frames) {
  const auto is_among = [&](int64_t index) { return std::ranges::count(frames, index) > 0; };
  for (const EncodedFrame& frame : encoded.frames) {
    if (!is_among(frame.info.display_index) && std::ranges::any_of(frame.info.references, is_among))
      frames.push_back(frame.info.display_index);
  }
  std::ranges::sort(frames);
  return frames;
}

/// The stream without one unit of the frame that is shown at this index, counted from its last.
Bytes without_slice(const Encoded& encoded, int64_t index, int from_end) {
  std::vector<Bytes> units = units_of(encoded.stream);
  const std::vector<Bytes> own = units_of(encoded.displayed()[index]->packet);
  std::erase(units, own.at(own.size() - 1 - from_end));
  return joined(units);
}

TEST(Resilient, ALostFrameSpoilsOnlyThosePredictedFromIt) {
  constexpr int kFrames = 26;
  const Clip clip = clip_of(busy_scene({48, 32}), kFrames);
  for (const char* words : {"keyint=16 bframes=7", "gop=IBBPBBP no-b-pyramid", "preset=veryslow keyint=12"}) {
    const Encoded encoded = encode(clip, std::string("resilient preset=fast qp=34 ") + words);
    for (int first = 0; first < kFrames; ++first) {
      Indices lost;
      for (int packet = first; packet < std::min(first + 4, kFrames); ++packet) {
        lost.push_back(encoded.frames[packet].info.display_index);
        SCOPED_TRACE(words + (", without " + ::testing::PrintToString(lost)));
        const Decoded decoded = decode(without_frames(encoded, lost));
        expect_honest(encoded, decoded);
        // With the first key frame goes the only header so far.
        if (first == 0) continue;
        EXPECT_EQ(marked_as_damaged(decoded), with_dependents(encoded, lost));
      }
    }
  }
}

TEST(Resilient, FramesGoOnBeingDecodedAfterTheirReferenceIsLost) {
  const Clip clip = clip_of({.geometry = {128, 64}, .pan = {2, 0}, .cuts = {6}}, 8);
  const Encoded encoded = encode(clip, "resilient preset=fast qp=24 gop=IPPPPPPP");
  const Decoded decoded = decode(without_frames(encoded, {3}));
  EXPECT_THAT(decoded.faults,
              ElementsAre(HasSubstr("missing a part"), "frames 3 to 7 may be wrong, and 1 of them is lost"));
  EXPECT_GT(luma_psnr(*clip[7], *decoded.frames.at(7).picture), luma_psnr(*clip[7], *clip[5]) + 10);
}

TEST(Resilient, APacketThatComesTwiceOrLateDoesNoHarmOfItsOwn) {
  const Encoded encoded = encode(clip_of(busy_scene({48, 32}), 9), "resilient preset=fast gop=IBBBPBBBP");
  std::vector<Bytes> units = units_of(encoded.stream);
  const Bytes third = encoded.displayed()[3]->packet;
  units.insert(units.end() - 2, third);
  EXPECT_THAT(mismatches(encoded, decode(joined(units))), IsEmpty());
  units.erase(std::ranges::find(units, third));
  EXPECT_THAT(mismatches(encoded, decode(joined(units))), ElementsAre(3));
}

TEST(Resilient, SettingsThatCannotHoldAreRefused) {
  for (const char* words : {"slice-bytes=1200", "resilient slice-bytes=63", "resilient low-delay overlap"})
    EXPECT_THROW(check_settings(settings_of(words)), UsageError) << words;
}

TEST(Slices, DecodeExactlyAndAreTheSameOnAnyThreads) {
  const Geometry geometry{200, 136, ChromaFormat::k422, 10};
  for (const char* words : {"preset=slow", "entropy=huffman", "profile=classic", "lossless", "bitrate=200 maxrate=200",
                            "low-delay keyint=5 hash"}) {
    for (const Clip& clip : {clip_of(busy_scene(geometry), 3), screen_clip(geometry, 2)}) {
      const std::string all_words = std::string("preset=fast resilient slice-bytes=300 ") + words;
      const Encoded encoded = encode(clip, all_words);
      const Decoded decoded = decode(encoded.stream, {.threads = 2, .inspect = true});
      EXPECT_THAT(units_of(encoded.frames[0].packet), SizeIs(Ge(4))) << words;
      EXPECT_THAT(mismatches(encoded, decoded), IsEmpty()) << words;
      EXPECT_THAT(decoded.faults, IsEmpty()) << words;
      EXPECT_EQ(encode(clip, all_words + " threads=3").stream, encoded.stream) << words;
    }
  }
}

TEST(Slices, OfAKeyFrameFitTheirPacketsAndMostlyFillThem) {
  const Encoded encoded = encode(clip_of(busy_scene({1024, 128}), 1), "preset=fast qp=30 resilient slice-bytes=700");
  const std::vector<Bytes> slices = units_of(encoded.frames[0].packet);
  EXPECT_THAT(slices, AllOf(SizeIs(Ge(6)), Each(SizeIs(Lt(701)))));
  EXPECT_GT(encoded.frames[0].packet.size(), 400 * (slices.size() - 1));
}

TEST(Slices, ALostOneSpoilsOnlyItsOwnPlace) {
  const Encoded encoded =
      encode(clip_of(busy_scene({192, 128}), 2), "preset=fast qp=10 gop=IP resilient slice-bytes=64");
  ASSERT_THAT(units_of(encoded.frames[1].packet), SizeIs(6));
  const Decoded decoded = decode(without_slice(encoded, 1, 1));
  const auto right = encoded.frames[1].reconstruction->plane<uint8_t>(0);
  const auto shown = decoded.frames.at(1).picture->plane<uint8_t>(0);
  constexpr int kFilterReach = 12;
  std::array<int, 2> wrong{};
  for (int y = 0; y < 128; ++y) {
    for (int x = 0; x < 192; ++x) {
      const bool is_near = y >= 64 - kFilterReach && x >= 64 - kFilterReach && x < 128 + kFilterReach;
      wrong[is_near ? 1 : 0] += right(x, y) != shown(x, y) ? 1 : 0;
    }
  }
  EXPECT_THAT(wrong, ElementsAre(0, Ge(100)));
  EXPECT_THAT(marked_as_damaged(decoded), ElementsAre(1));
}

TEST(Slices, AHoleInAKeyFrameIsFilledAlongTheMotionAroundIt) {
  const Clip clip = clip_of({.geometry = {192, 192}, .pan = {5, 3}}, 2);
  const Encoded encoded = encode(clip, "preset=fast qp=20 gop=I resilient slice-bytes=64");
  const Decoded decoded = decode(without_slice(encoded, 1, 4));
  EXPECT_THAT(mismatches(encoded, decoded), ElementsAre(1));
  EXPECT_GT(luma_psnr(*clip[1], *decoded.frames.at(1).picture), encoded.luma_psnr(1, 1) - 1);
}

TEST(Slices, AHoleInANewSceneIsNotFilledWithTheOldOne) {
  const Geometry geometry{192, 192};
  const Clip clip{paint(geometry, [](int, int x, int y) { return 30 + (x * y) % 23; }),
                  paint(geometry, [](int, int x, int y) { return 200 + (x * x + y * 7) % 23; })};
  const Encoded encoded = encode(clip, "preset=fast qp=20 gop=I resilient slice-bytes=64");
  const Decoded decoded = decode(without_slice(encoded, 1, 4));
  EXPECT_THAT(mismatches(encoded, decoded), ElementsAre(1));
  EXPECT_NEAR(decoded.frames.at(1).picture->plane<uint8_t>(0)(96, 96), 211, 20);
}

class GradualRefresh : public ::testing::Test {
 protected:
  static constexpr int kPeriod = 9;
  static constexpr int kFrames = 3 * kPeriod + 1;

  /// The picture moves up and left, so that refreshed blocks would gain by looking at those that are not.
  static Encoded encoded_with(const std::string& words) {
    Scene scene = busy_scene({200, 136});
    scene.pan = {3.5, 2.25};
    return encode(clip_of(scene, kFrames), "preset=fast qp=30 resilient low-delay keyint=9 " + words);
  }

  static const Encoded& film() {
    static const Encoded kEncoded = encoded_with("");
    return kEncoded;
  }
};

TEST_F(GradualRefresh, HasNoFrameAsLargeAsAKeyFrame) {
  EXPECT_EQ(film().types(), "I" + std::string(kFrames - 1, 'P'));
  for (const EncodedFrame& frame : std::span(film().frames).subspan(1))
    EXPECT_LT(frame.info.bytes, film().frames[0].info.bytes / 2) << frame.info.display_index;
}

TEST_F(GradualRefresh, MakesThePictureExactInTheCycleAfterALoss) {
  for (const Encoded& encoded : {film(), encoded_with("preset=medium enable=warp,binary-split slice-bytes=200")}) {
    for (int lost = 1; lost <= 2 * kPeriod; ++lost) {
      SCOPED_TRACE("without frame " + std::to_string(lost));
      const Decoded decoded = decode(without_frames(encoded, {lost}));
      expect_honest(encoded, decoded);
      const int end_of_next_cycle = ((lost - 1) / kPeriod + 2) * kPeriod;
      EXPECT_THAT(marked_as_damaged(decoded), AllOf(Contains(lost), Each(AllOf(Ge(lost), Lt(end_of_next_cycle - 2)))));
    }
  }
}

TEST_F(GradualRefresh, LetsADecoderJoinAtAnyCycle) {
  Indices missed(kPeriod + 1);
  std::iota(missed.begin(), missed.end(), 0);
  const Decoded decoded = decode(without_frames(film(), missed), {.threads = 2, .start = StreamEntry{}});
  ASSERT_THAT(decoded.frames, SizeIs(2 * kPeriod));
  EXPECT_THAT(marked_as_damaged(decoded), ElementsAre(10, 11, 12, 13, 14));
  for (const DecodedFrame& frame : decoded.frames) {
    const Picture& right = *film().frames.at(frame.info.display_index).reconstruction;
    EXPECT_EQ(raw_bytes(*frame.picture) != raw_bytes(right), frame.damaged) << frame.info.display_index;
  }
}

TEST_F(GradualRefresh, KeepsItsPhaseInAChunkOfALongerStream) {
  EncoderSettings settings = settings_of("preset=fast resilient low-delay keyint=6 hash");
  settings.chunk.first_frame = 1502;
  const Encoded chunk = encode(clip_of(busy_scene({136, 72}), 8), settings);
  const Decoded decoded = decode(chunk.stream, {.threads = 1, .start = StreamEntry{}});
  EXPECT_THAT(decoded.frames, AllOf(SizeIs(8), Each(::testing::Field(&DecodedFrame::matches_hash, true))));
}

TEST(Resilient, AnOutageLongerThanTheHeadersCanCountKeepsTheFrameCount) {
  const Encoded encoded = encode(clip_of(busy_scene({8, 8}), 1100), "preset=veryfast resilient low-delay keyint=20");
  for (const int length : {70, 800, 1024}) {
    Indices lost(length);
    std::iota(lost.begin(), lost.end(), 5);
    const Decoded decoded = decode(without_frames(encoded, lost));
    ASSERT_THAT(decoded.frames, SizeIs(1100));
    EXPECT_THAT(marked_as_damaged(decoded), Each(Lt(length + 45)));
    EXPECT_THAT(mismatches(encoded, decoded), Each(Lt(length + 45)));
  }
}

}  // namespace
}  // namespace zoe::test
