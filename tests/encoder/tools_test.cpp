#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "common/bit_depth.h"
#include "common/error.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

/// The logarithm of the size, at a quality of 40 dB by the usual exchange rate of about 4 dB for twice the bits.
double log_size_at_equal_quality(const Encoded& encoded) {
  return std::log2(static_cast<double>(encoded.stream.size())) + (40 - encoded.luma_psnr()) / 4;
}

/// By how much the stream grows, at equal quality, with the second words added.
double growth(const Clip& clip, const std::string& words, const std::string& more) {
  return std::exp2(log_size_at_equal_quality(encode(clip, words + " " + more)) -
                   log_size_at_equal_quality(encode(clip, words))) -
         1;
}

Clip distorted_clip(const std::function<int(const Picture&, int frame, int x, int y)>& sample) {
  const auto still = Scene{.geometry = {128, 128}}.picture(0);
  Clip clip;
  for (int frame = 0; frame < 6; ++frame)
    clip.push_back(
        paint({128, 128, ChromaFormat::kGrey}, [&](int, int x, int y) { return sample(*still, frame, x, y); }));
  return clip;
}

/// Not the stream's bytes: their checksums follow from the header, and so differ whenever a tool's flag does.
std::string coded_pictures(const Clip& clip, const std::string& words) {
  std::string samples;
  for (const EncodedFrame& frame : encode(clip, words).frames) samples += raw_bytes(*frame.reconstruction);
  return samples;
}

TEST(Tools, EachOneChangesHowTheFramesAreCodedWhereItApplies) {
  const Clip natural = clip_of(busy_scene({96, 64}), 7);
  const Clip screen = screen_clip({96, 64}, 2);
  const std::string words = "preset=slow qp=24";
  const std::string natural_pictures = coded_pictures(natural, words);
  const std::string screen_pictures = coded_pictures(screen, words);
  constexpr ToolSet kLeaveThemAsTheyAre{Tool::kFades,     Tool::kSceneCut, Tool::kAdaptivePyramid, Tool::kResilient,
                                        Tool::kFilmGrain, Tool::kRecall,   Tool::kNeuralOdds};
  for (const ToolInfo& info : all_tools()) {
    if (info.tool == Tool::kWarp) continue;  // A pan may or may not find a use for it. A zoom does, below.
    const bool for_screens = info.description.starts_with("On screens");
    const bool is_same = coded_pictures(for_screens ? screen : natural, words + " disable=" + std::string(info.name)) ==
                         (for_screens ? screen_pictures : natural_pictures);
    EXPECT_EQ(is_same, kLeaveThemAsTheyAre.has(info.tool)) << info.name;
  }
}

TEST(Tools, WeightedPredictionPaysInAFade) {
  const Clip clip = distorted_clip(
      [](const Picture& still, int frame, int x, int y) { return still.plane<uint8_t>(0)(x, y) * (8 - frame) / 8; });
  EXPECT_GT(growth(clip, "preset=fast gop=IPPPPP", "disable=fades"), 0.2);
  const Encoded encoded = encode(clip, "preset=fast");
  EXPECT_TRUE(mismatches(encoded, decode(encoded.stream)).empty());
}

TEST(Tools, WarpingPaysInAZoom) {
  const Clip clip = distorted_clip([](const Picture& still, int frame, int x, int y) {
    const double u = 64 + (x - 64) * (1 - 0.02 * frame);
    const double v = 64 + (y - 64) * (1 - 0.02 * frame);
    const auto row = [&](int at) {
      return std::lerp(still.plane<uint8_t>(0)(static_cast<int>(u), at),
                       still.plane<uint8_t>(0)(static_cast<int>(u) + 1, at), u - std::floor(u));
    };
    return static_cast<int>(
        std::lround(std::lerp(row(static_cast<int>(v)), row(static_cast<int>(v) + 1), v - std::floor(v))));
  });
  EXPECT_GT(growth(clip, "preset=slow qp=30 gop=IPPPPP", "disable=warp"), 0.02);
}

TEST(Tools, WedgesPayWhereMotionChangesAlongASlantedEdge) {
  const Clip clip = distorted_clip([](const Picture& still, int frame, int x, int y) {
    const int shift = (2 * x + y) / 90 % 2 == 0 ? 0 : 3 * frame;
    return still.plane<uint8_t>(0)(x + shift, y - 2 * shift);
  });
  EXPECT_GT(growth(clip, "preset=fast qp=32 gop=IPPPPP", "disable=wedge"), 0.02);
}

TEST(Tools, ANudgeFindsMotionOfAnEighthOfAPixel) {
  Clip clip;
  for (const double shift : {0.0, 0.125}) {
    clip.push_back(paint({64, 64, ChromaFormat::kGrey}, [shift](int, int x, int y) {
      return static_cast<int>(std::lround(128 + 70 * std::sin(0.7 * (x + shift)) + 50 * std::sin(0.6 * y)));
    }));
  }
  const auto first_motion = [&](const std::string& words) {
    const Encoded encoded = encode(clip, "preset=fast qp=16 gop=IP " + words);
    return decode(encoded.stream, {.threads = 1, .inspect = true})
        .frames.at(1)
        .inspection->blocks.at(0)
        .vectors.at(0)
        .x;
  };
  EXPECT_EQ(first_motion("disable=temporal-filter"), 0.125);
  EXPECT_NE(first_motion("disable=temporal-filter,nudge"), 0.125);
}

TEST(Tools, ExtraPrecisionGivesBackEightBitsAndLeavesDeeperVideoAlone) {
  const Clip clip = clip_of(busy_scene({48, 32}), 3);
  const Encoded encoded = encode(clip, "qp=10 preset=fast enable=extra-precision");
  EXPECT_GT(encoded.luma_psnr(), 45);
  const DecodedFrame frame = decode(encoded.stream, {.threads = 1, .inspect = true}).frames.at(1);
  EXPECT_EQ(frame.picture->geometry(), clip[0]->geometry());
  EXPECT_EQ(frame.inspection->prediction->geometry(), clip[0]->geometry());
  const Clip deep = clip_of(busy_scene({48, 32, ChromaFormat::k420, 10}), 3);
  EXPECT_EQ(encode(deep, "preset=fast enable=extra-precision").stream, encode(deep, "preset=fast").stream);
}

// Gradients reach past the edge, and a recycled picture holds whatever another thread left there.
TEST(Tools, ExtraPrecisionFillsTheBordersOfItsSource) {
  Picture wide({5, 3, ChromaFormat::kGrey, 10});
  wide.fill_grey();
  widen_picture(*paint({5, 3, ChromaFormat::kGrey}, [](int, int, int) { return 9; }), wide);
  for (const int at : {-1, 2, 8}) EXPECT_EQ(wide.plane<uint16_t>(0)(at, at), 36);
}

TEST(Tools, ExtraPrecisionRoundsHalvesToEven) {
  auto coded = std::make_shared<Picture>(Geometry{8, 1, ChromaFormat::kGrey, 10});
  coded->fill_grey();
  std::ranges::copy(std::array<uint16_t, 8>{0, 1, 2, 3, 6, 10, 1020, 1023}, coded->plane<uint16_t>(0).row(0));
  const auto output = OutputRounder({8, 1, ChromaFormat::kGrey, 8}).round(coded);
  const uint8_t* row = output->plane<uint8_t>(0).row(0);
  EXPECT_THAT(std::vector(row, row + 8), ::testing::ElementsAre(0, 0, 0, 1, 2, 2, 255, 255));
}

TEST(Tools, TheChromaOffsetIsAnOptionOfItsOwn) {
  const auto offset = [](const std::string& words) {
    return EncoderConfiguration({.geometry = {16, 16}}, settings_of(words)).sequence.chroma_qp_offset;
  };
  EXPECT_EQ(offset(""), -2);
  EXPECT_EQ(offset("disable=adaptive-qp"), -2);
  EXPECT_EQ(offset("profile=classic"), 0);
  EXPECT_EQ(offset("profile=classic chroma-qp-offset=-8"), -8);
}

/// Discs with hard edges, around which a coarse quantiser rings. A faint dither keeps them from passing for a screen.
Clip discs(const Geometry& geometry) {
  return {paint(geometry, [](int plane, int x, int y) {
    const int scale = plane == 0 ? 1 : 2;
    const double distance = std::hypot(x * scale % 45 - 22, y * scale % 37 - 18);
    return 90 + (x + y) % 2 + x / 8 +
           static_cast<int>((plane == 0 ? 70 : 30) * std::clamp(15 - distance, 0.0, 1.5) / 1.5);
  })};
}

TEST(Tools, EachNetworkOfTheNeuralFilterPays) {
  const Clip clip = discs({200, 136});
  EXPECT_GT(growth(clip, "qp=38 preset=medium", "disable=neural-filter"), 0.02);
  EXPECT_GT(growth(clip, "qp=38 preset=slow", "disable=neural-filter"), 0.04);
}

TEST(Tools, TheOddsNetworkCodesTheSamePicturesInFewerBytes) {
  const Clip clip = clip_of(busy_scene({192, 128}), 7);
  EXPECT_LT(encode(clip, "qp=24").stream.size(), encode(clip, "qp=24 disable=neural-odds").stream.size());
}

TEST(Tools, AStreamForRelease1UsesOnlyItsTools) {
  const auto release = [](const std::string& words) {
    return release_for(EncoderConfiguration({.geometry = {16, 16}}, settings_of(words)).sequence.tools);
  };
  EXPECT_EQ(release("preset=veryslow"), Release::k1_1);
  EXPECT_EQ(release("preset=veryslow compatible=1.0"), Release::k1_0);
  for (const std::string newer : {"resilient", "grain=auto", "enable=neural-filter"})
    EXPECT_THROW(release("compatible=1.0 " + newer), UsageError) << newer;
}

TEST(Tools, BlockCopyPaysOnAScreen) {
  EXPECT_GT(growth(screen_clip({256, 192}, 1), "preset=fast disable=palette", "disable=palette,block-copy"), 0.3);
}

TEST(Tools, ScreenToolsStayOffForNaturalVideo) {
  const Clip clip = clip_of(busy_scene({96, 64}), 2);
  const EncodedFrame without = encode(clip, "disable=block-copy,transform-skip").frames.back();
  const EncodedFrame with = encode(clip, "").frames.back();
  EXPECT_EQ(without.packet.size(), with.packet.size());
  EXPECT_EQ(raw_bytes(*without.reconstruction), raw_bytes(*with.reconstruction));
}

TEST(Tools, ArithmeticCodingBeatsHuffmanWhichBeatsTheClassicProfile) {
  const Clip clip = clip_of(busy_scene({96, 64}), 7);
  EXPECT_GT(growth(clip, "preset=fast", "entropy=huffman"), 0.05);
  EXPECT_GT(growth(clip, "preset=fast entropy=huffman", "profile=classic"), 0.2);
}

TEST(ClassicProfile, HasOnlyMacroblocksWithHalfPixelVectorsAndFlatBFrames) {
  const Encoded encoded = encode(clip_of(busy_scene({96, 64}), 7), "profile=classic");
  EXPECT_EQ(encoded.types(), "IBBPBBP");
  for (const DecodedFrame& frame : decode(encoded.stream, {.threads = 1, .inspect = true}).frames) {
    EXPECT_EQ(raw_bytes(*frame.picture), raw_bytes(*frame.inspection->unfiltered));
    for (const int64_t reference : frame.info.references) EXPECT_EQ(reference % 3, 0);
    for (const InspectedBlock& block : frame.inspection->blocks) {
      EXPECT_EQ(block.rect.size(), (Size{16, 16}));
      EXPECT_EQ(block.levels.size() % 64, 0U);
      for (const InspectedVector& vector : block.vectors) EXPECT_EQ(std::fmod(vector.x, 0.5), 0);
    }
  }
}

}  // namespace
}  // namespace zoe::test
