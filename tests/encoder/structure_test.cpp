#include <gmock/gmock.h>

#include "common/error.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

using ::testing::ElementsAre;

Encoded encode_frames(int frames, const std::string& words) {
  return encode(clip_of({.geometry = {16, 16}, .pan = {0.5, 0}}, frames), "preset=veryfast " + words);
}

TEST(Gop, APatternIsFollowedToTheLetterExceptAtTheEnd) {
  EXPECT_EQ(encode_frames(3, "gop=I").types(), "III");
  EXPECT_EQ(encode_frames(9, "gop=ippp").types(), "IPPPIPPPI");
  EXPECT_EQ(encode_frames(13, "gop=IBBPBBPBB").types(), "IBBPBBPBBIBBP");
  EXPECT_EQ(encode_frames(9, "gop=IBBPBBPBB keyint=2").types(), "IBBPBBPBP");
}

TEST(Gop, KeyintAndBframesBoundTheRuns) {
  EXPECT_EQ(encode_frames(12, "keyint=5 bframes=2").types(), "IBBPBIBBPBIP");
  EXPECT_EQ(encode_frames(4, "bframes=0").types(), "IPPP");
}

TEST(Gop, NothingRefersAcrossTheKeyFrameOfAClosedGop) {
  const Encoded encoded = encode_frames(12, "keyint=5 closed-gop preset=slow");
  EXPECT_EQ(encoded.types(), "IBBBPIBBBPIP");
  for (const EncodedFrame& frame : encoded.frames) {
    for (const int64_t reference : frame.info.references) EXPECT_EQ(reference / 5, frame.info.display_index / 5);
  }
}

TEST(Gop, APyramidHalvesEachSpanAndFlatBFramesReferToNoBFrame) {
  std::vector<int64_t> order;
  const Encoded pyramid = encode_frames(9, "bframes=7");
  order.reserve(pyramid.frames.size());
  for (const EncodedFrame& frame : pyramid.frames) order.push_back(frame.info.display_index);
  EXPECT_THAT(order, ElementsAre(0, 8, 4, 2, 1, 3, 6, 5, 7));
  EXPECT_THAT(pyramid.displayed()[3]->info.references, ElementsAre(2, 4));
  EXPECT_THAT(encode_frames(9, "bframes=7 no-b-pyramid").displayed()[3]->info.references, ElementsAre(0, 8));
}

TEST(Gop, TheLongestRunOfBFramesDecodes) {
  const Encoded encoded = encode_frames(130, "bframes=63 disable=adaptive-pyramid");
  EXPECT_EQ(encoded.types().substr(0, 65), "I" + std::string(63, 'B') + "P");
  EXPECT_TRUE(mismatches(encoded, decode(encoded.stream)).empty());
}

TEST(Gop, ThePyramidIsShorterWhereThePictureChangesFast) {
  const auto first_anchor = [](Velocity pan) {
    return encode(clip_of({.geometry = {64, 48}, .pan = pan}, 34), "preset=fast qp=45").types().find('P');
  };
  EXPECT_EQ(first_anchor({0, 0}), 32U);
  EXPECT_EQ(first_anchor({7, 3}), 8U);
}

TEST(Gop, ASceneCutGetsAKeyFrameUnlessThatIsDisabled) {
  const Clip clip = clip_of({.geometry = {160, 96}, .pan = {2, 1}, .cuts = {5}}, 9);
  EXPECT_EQ(encode(clip, "preset=veryfast qp=40").types(), "IBBBPIBBP");
  EXPECT_EQ(encode(clip, "preset=veryfast qp=40 disable=scene-cut").types(), "IBBBBBBBP");
}

TEST(Quantiser, IsExactlyTheUsersWithoutAdaptiveQp) {
  for (const EncodedFrame& frame :
       encode(clip_of(busy_scene({96, 64}), 6), "qp=31 disable=adaptive-qp preset=fast").frames) {
    EXPECT_EQ(frame.info.qp, 31);
    EXPECT_EQ(frame.mean_qp, 31);
  }
}

TEST(Quantiser, IsFinerForFramesThatOthersLeanOn) {
  const Encoded encoded = encode(clip_of({.geometry = {96, 64}}, 9), "qp=30 preset=veryfast");
  EXPECT_LT(encoded.displayed()[0]->info.qp, encoded.displayed()[4]->info.qp);
  EXPECT_LT(encoded.displayed()[4]->info.qp, encoded.displayed()[1]->info.qp);
}

TEST(LowDelay, EverySecondFourthAndEighthFrameIsFinerAndTheFineOnesStayReferences) {
  const Encoded encoded = encode(clip_of({.geometry = {96, 64}, .pan = {1, 0}}, 13), "low-delay preset=fast");
  const auto qp = [&](int frame) { return encoded.frames[frame].info.qp; };
  EXPECT_LT(qp(8), qp(4));
  EXPECT_LT(qp(4), qp(6));
  EXPECT_LT(qp(6), qp(7));
  EXPECT_EQ(encoded.frames[12].info.references, (std::vector<int64_t>{11, 10, 9, 8}));
  EXPECT_EQ(encoded.frames[10].info.references, (std::vector<int64_t>{9, 8}));
  EXPECT_TRUE(mismatches(encoded, decode(encoded.stream)).empty());
}

TEST(LowDelay, FramesOfNoiseGetNoCascadeSinceNothingOfThemLasts) {
  const Encoded encoded =
      encode(clip_of({.geometry = {96, 64}, .noise = 120}, 9), "low-delay preset=veryfast disable=scene-cut");
  EXPECT_EQ(encoded.frames[8].info.qp, encoded.frames[7].info.qp);
}

TEST(LowDelay, ACutSoonAfterAKeyFrameGetsNoneOfItsOwn) {
  const Clip clip = clip_of({.geometry = {160, 96}, .pan = {2, 1}, .cuts = {9, 13}}, 15);
  EXPECT_EQ(encode(clip, "low-delay preset=veryfast qp=40").types(), "IPPPPPPPPIPPPPP");
}

TEST(Streaming, FramesHeldDoNotGrowWithTheClip) {
  for (const auto& [preset, most] : {std::pair{"veryfast", 43}, {"slow", 195}}) {
    Encoder encoder({.geometry = {8, 8}}, settings_of("threads=2 preset=" + std::string(preset)));
    EXPECT_EQ(encoder.delay(), most);
    int held = 0;
    for (int frame = 0; frame < 400; ++frame) {
      auto picture = encoder.blank_picture();
      picture->fill_grey();
      encoder.send(std::move(picture));
      for (++held; encoder.receive();) --held;
      ASSERT_LE(held, most) << preset;
    }
  }
}

TEST(Streaming, LowDelayGivesAPacketForEachFrame) {
  for (const char* words : {"low-delay threads=2", "low-delay bitrate=50 maxrate=50"}) {
    const Scene scene = busy_scene({48, 32});
    Encoder encoder({.geometry = scene.geometry}, settings_of(words));
    for (int index = 0; index < 6; ++index) {
      encoder.send(scene.picture(index));
      const auto frame = encoder.receive();
      ASSERT_TRUE(frame);
      EXPECT_EQ(frame->info.display_index, index);
      EXPECT_FALSE(encoder.receive());
    }
  }
}

TEST(Streaming, AnEncoderCanBeDroppedMidway) {
  const Scene scene = busy_scene({96, 64});
  std::weak_ptr<Picture> last;
  {
    Encoder encoder({.geometry = scene.geometry}, settings_of("threads=4 bframes=3"));
    for (int index = 0; index < 40; ++index) {
      const auto picture = scene.picture(index);
      last = picture;
      encoder.send(picture);
    }
    encoder.finish();
  }
  EXPECT_TRUE(last.expired());
}

TEST(Settings, BadValuesAndContradictionsAreRefused) {
  for (const char* words : {"qp=52", "qp=1.5", "preset=quick", "gop=BBP", "gop=IXP", "range=-1", "disable=nonsense",
                            "colour=red", "two-pass", "bufsize=10", "bitrate=20 maxrate=10", "lossless bitrate=9",
                            "lossless entropy=huffman", "low-delay gop=IBP"}) {
    EXPECT_THROW(check_settings(settings_of(words)), UsageError) << words;
  }
  Encoder encoder({.geometry = {8, 8}}, {});
  EXPECT_THROW(encoder.send(std::make_shared<Picture>(Geometry{16, 8})), UsageError);
}

TEST(Settings, OtherOptionsApplyOnTopOfTheClassicProfileInAnyOrder) {
  const EncoderSettings settings = settings_of("enable=deblock subpel=quarter profile=classic");
  EXPECT_TRUE(active_tools(settings).has(Tool::kDeblock));
  EXPECT_FALSE(active_tools(settings).has(Tool::kWiener));
  EXPECT_EQ(subpel_of(settings), Subpel::kQuarter);
  EXPECT_EQ(entropy_of(settings), Entropy::kHuffman);
}

}  // namespace
}  // namespace zoe::test
