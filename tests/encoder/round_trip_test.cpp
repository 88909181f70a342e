#include <gmock/gmock.h>

#include <random>

#include "tests/support/codec.h"

namespace zoe::test {
namespace {

using ::testing::IsEmpty;

void expect_round_trip(const Encoded& encoded, const DecoderSettings& settings = {.threads = 1}) {
  const Decoded decoded = decode(encoded.stream, settings);
  EXPECT_EQ(decoded.frames.size(), encoded.frames.size());
  EXPECT_THAT(mismatches(encoded, decoded), IsEmpty());
  EXPECT_THAT(decoded.faults, IsEmpty());
}

/// Draws a clip and settings from a seed.
class Lottery {
 public:
  explicit Lottery(uint32_t seed) : random_(seed) {}

  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[random_() % choices.size()];
  }
  int between(int lowest, int highest) { return lowest + static_cast<int>(random_() % (highest - lowest + 1)); }

  Clip clip(int longest_side) {
    const Geometry geometry{
        between(1, longest_side), between(1, longest_side),
        one_of({ChromaFormat::k420, ChromaFormat::k420, ChromaFormat::k422, ChromaFormat::k444, ChromaFormat::kGrey}),
        one_of({8, 10})};
    const int frames = between(1, 10);
    return between(0, 4) == 0 ? screen_clip(geometry, frames) : clip_of(busy_scene(geometry, random_()), frames);
  }

  std::string words() {
    std::string words = "qp=" + std::to_string(between(0, 51));
    words += one_of({" preset=ultrafast", " preset=veryfast", " preset=fast", " preset=medium", " preset=slow"});
    words += one_of({"", "", " gop=I", " gop=IPPP", " gop=IBBPBB", " gop=IBBBBP no-b-pyramid", " keyint=4",
                     " keyint=5 closed-gop", " bframes=3", " low-delay"});
    words += one_of(
        {"", " me=full range=6", " me=three-step", " me=diamond", " me=hexagon", " range=0", " range=3", " me-only"});
    words += one_of({"", "", "", " subpel=full", " subpel=half", " tune=ssim", " tune=visual", " chroma-qp-offset=7"});
    words += one_of({"", "", "", "", " entropy=huffman", " profile=classic", " profile=classic entropy=arithmetic",
                     " lossless", " bitrate=40 maxrate=60"});
    for (const char* option : {" enable=", " disable="}) {
      words += option;
      for (const ToolInfo& tool : all_tools()) words += between(0, 7) == 0 ? std::string(tool.name) + "," : "";
    }
    return words;
  }

 private:
  std::mt19937 random_;
};

TEST(RoundTrip, DecoderOutputEqualsTheReconstructionForRandomClipsAndSettings) {
  for (uint32_t seed = 0; seed < 120; ++seed) {
    Lottery lottery(seed);
    const Clip clip = lottery.clip(72);
    const std::string words = lottery.words();
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + words);
    expect_round_trip(encode(clip, words));
  }
}

TEST(RoundTrip, StreamIsTheSameForAnyThreadCountAndCpuLevel) {
  for (uint32_t seed = 1000; seed < 1008; ++seed) {
    Lottery lottery(seed);
    const Clip clip = lottery.clip(150);
    const std::string words = lottery.words();
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + words);
    const Encoded encoded = encode(clip, words);
    for (const char* threads : {" threads=2", " threads=8"})
      EXPECT_EQ(encode(clip, words + threads).stream, encoded.stream) << threads;
    for (const CpuLevel cpu : usable_cpu_levels()) {
      if (cpu == best_cpu_level()) continue;
      EXPECT_EQ(encode(clip, words + " threads=2 cpu=" + std::string(name_of(cpu))).stream, encoded.stream)
          << name_of(cpu);
      expect_round_trip(encoded, {.threads = 8, .cpu = cpu});
    }
  }
}

TEST(RoundTrip, AwkwardSizesInEveryPixelFormat) {
  for (const Size size : {Size{1, 1}, {17, 9}, {65, 3}, {2, 129}}) {
    for (const ChromaFormat chroma :
         {ChromaFormat::kGrey, ChromaFormat::k420, ChromaFormat::k422, ChromaFormat::k444}) {
      for (const int depth : {8, 10}) {
        SCOPED_TRACE(std::to_string(size.width) + "x" + std::to_string(size.height) + ", " + std::to_string(depth) +
                     " bits");
        const Encoded encoded = encode(clip_of(busy_scene({size.width, size.height, chroma, depth}), 4), "qp=12");
        expect_round_trip(encoded);
        EXPECT_GT(encoded.luma_psnr(), 38);
      }
    }
  }
}

TEST(RoundTrip, ManySuperblocksOnSeveralThreads) {
  const Clip clip = clip_of(busy_scene({550, 310}), 5);
  const Encoded encoded = encode(clip, "preset=fast qp=32 threads=8");
  EXPECT_EQ(encode(clip, "preset=fast qp=32").stream, encoded.stream);
  expect_round_trip(encoded, {.threads = 8});
}

// A row that read further down a reference than it had waited for would show as a difference.
TEST(RoundTrip, FramesThatOverlapReadOnlyFinishedRows) {
  for (const double downwards : {-9.5, 2.25, 70.0}) {
    Scene scene = busy_scene({72, 400});
    scene.pan = {1, downwards};
    scene.objects.push_back({{8, 380, 40, 40}, {0, -45}});
    const Clip clip = clip_of(scene, 9);
    const std::string words = "preset=fast enable=warp qp=32 low-delay overlap";
    const Encoded encoded = encode(clip, words);
    for (const char* threads : {" threads=1", " threads=8"})
      EXPECT_EQ(encode(clip, words + threads, {.is_sent_at_once = true}).stream, encoded.stream) << downwards;
    for (const int threads : {1, 8}) expect_round_trip(encoded, {.threads = threads});
  }
}

TEST(RoundTrip, TheLongestSides) {
  for (const Geometry geometry : {Geometry{kMaxPictureSize, 2}, Geometry{2, kMaxPictureSize}}) {
    expect_round_trip(encode(clip_of({.geometry = geometry, .pan = {1, 1}}, 2), "preset=veryfast qp=40"));
  }
}

TEST(RoundTrip, TheSlowestPreset) { expect_round_trip(encode(clip_of(busy_scene({72, 64}), 5), "preset=veryslow")); }

TEST(RoundTrip, ExtremeSamplesAtExtremeQuantisers) {
  for (const int depth : {8, 10}) {
    const Geometry geometry{64, 64, ChromaFormat::k420, depth};
    std::mt19937 random(depth);
    const Clip clip{paint(geometry, [](int, int, int) { return 255; }),
                    paint(geometry, [](int, int, int) { return 0; }),
                    paint(geometry, [](int, int x, int y) { return (x + y) % 2 * 255; }),
                    paint(geometry, [&](int, int, int) { return static_cast<int>(random() % 2 * 255); })};
    for (const std::string entropy : {"arithmetic", "huffman"}) {
      const Encoded finest =
          encode(clip, "qp=0 disable=adaptive-qp,temporal-filter gop=IPPP preset=fast entropy=" + entropy);
      expect_round_trip(finest);
      EXPECT_GT(finest.luma_psnr(), 55);
      expect_round_trip(encode(clip, "qp=51 preset=fast entropy=" + entropy));
    }
  }
}

TEST(Lossless, ReproducesEverySample) {
  for (uint32_t seed = 0; seed < 12; ++seed) {
    Lottery lottery(seed);
    const Clip clip = lottery.clip(80);
    const Decoded decoded = decode(encode(clip, "lossless preset=fast").stream);
    ASSERT_EQ(decoded.frames.size(), clip.size());
    for (size_t i = 0; i < clip.size(); ++i)
      EXPECT_EQ(raw_bytes(*decoded.frames[i].picture), raw_bytes(*clip[i])) << "seed " << seed;
  }
}

}  // namespace
}  // namespace zoe::test
