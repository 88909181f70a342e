// The methods that work on pictures: predictors and lossy coders.

#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <random>

#include "lab/textbook/lossy/jpeg.h"
#include "lab/textbook/lossy/lloyd_max.h"
#include "lab/textbook/lossy/scan_line.h"
#include "lab/textbook/study/footage.h"
#include "lab/textbook/study/lossless_study.h"
#include "lab/textbook/study/lossy_study.h"
#include "lab/textbook/vq/lbg.h"
#include "tests/support/files.h"
#include "tests/support/shell.h"

namespace zoe::textbook {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAreArray;

template <class Paint>
LumaClip painted(const ClipShape& shape, Paint paint) {
  LumaClip clip(shape);
  in_scan_order(shape, [&](Position at) { clip.set(at, paint(at)); });
  return clip;
}

LumaClip noise(const ClipShape& shape) {
  std::mt19937 random(8);
  return painted(shape, [&](Position /*at*/) { return static_cast<int>(random() % (1U << shape.bits)); });
}

LumaClip sample_frame() { return read_footage(*open_video(test::sample_path()), "", 1, 0).luma; }

/// Real footage whose size is no multiple of any block's.
LumaClip sample_crop() { return cropped(sample_frame(), {{120, 100}, 101, 67}); }

double residual_entropy(const Predictor& predictor, const LumaClip& clip) {
  return entropy(histogram_of(predictor.analyse(clip).parts[0].symbols));
}

TEST(Predictors, RestoreClipsOfAnyShapeAndDepth) {
  for (const ClipShape& shape : {ClipShape{1, 1, 1}, {1, 9, 2}, {9, 1, 2}, {35, 19, 3}, {18, 17, 2, 10}}) {
    for (const LumaClip& clip : {noise(shape), painted(shape, [&](Position /*at*/) { return shape.max_sample(); })}) {
      for (const Predictor* predictor : all_predictors()) {
        const Residual residual = predictor->analyse(clip);
        for (const Message& part : residual.parts) EXPECT_LT(std::ranges::max(part.symbols), 1U << part.bits);
        EXPECT_TRUE(predictor->restore(residual, shape) == clip) << predictor->name;
      }
    }
  }
}

TEST(Predictors, LeastSquaresBeatsEveryFixedFormula) {
  const LumaClip clip = sample_frame();
  const double fitted = residual_entropy(kLeastSquares, clip);
  for (const Predictor& fixed : kLosslessJpeg) EXPECT_LT(fitted, residual_entropy(fixed, clip)) << fixed.name;
}

TEST(Predictors, MotionCompensationFollowsAPan) {
  const LumaClip texture = noise({48, 32, 1});
  const LumaClip pan = painted({48, 32, 2}, [&](Position at) {
    return texture.nearest({at.x + 5 * at.frame, at.y - 3 * at.frame});
  });
  const Symbols errors = kMotionCompensated.analyse(pan).parts[0].symbols;
  EXPECT_EQ(std::count(errors.begin() + std::ssize(texture.samples()), errors.end(), 0), std::ssize(texture.samples()));
}

TEST(LosslessStudy, CountsSideInformationAndNoticesABrokenRoundTrip) {
  const LumaClip clip = noise({8, 8, 1});
  Predictor padded = kNoPrediction;
  padded.analyse = [](const LumaClip& source) { return Residual{kNoPrediction.analyse(source).parts, Bytes(1000)}; };
  EXPECT_NEAR(measure_predictor(padded, clip, 1).cells[0].bytes, 1000 + 64, 8);
  padded.restore = kLeftDifference.restore;
  EXPECT_THROW(measure_predictor(padded, clip, 2), Error);
}

TEST(LloydMax, FindsMaxsLevelsForAGaussian) {
  std::vector<int> values;
  for (int value = -500; value <= 500; ++value) {
    values.insert(values.end(), std::lround(2000 * std::exp(-value * value / 20000.0)), value);
  }
  // For a deviation of 1, his table has 0.4528 and 1.510.
  const auto near = [](int level) { return testing::AllOf(testing::Ge(level - 1), testing::Le(level + 1)); };
  EXPECT_THAT(lloyd_max(values, 2).levels, ElementsAre(near(-151), near(-45), near(45), near(151)));
}

TEST(Dpcm, StaysStableWithOneBit) {
  const LumaClip clip = sample_frame();
  const auto quality = [&](const LossyMethod& method) {
    return psnr_between(clip, decode_lossy(method, encode_lossy(method, clip, 1)));
  };
  EXPECT_GT(quality(kDpcm), quality(kRequantise) + 3);
}

TEST(Lbg, FindsSeparateClustersAndNoMoreWordsThanItNeeds) {
  Vectors words(4);
  for (size_t i = 0; i < words.size(); ++i) words[i][i] = 200;
  Vectors training;
  for (size_t i = 0; i < 100; ++i) training.push_back(words[i % 7 % 4]);
  EXPECT_THAT(train_codebook(training, 2), UnorderedElementsAreArray(words));
  EXPECT_THAT(train_codebook(training, 6), UnorderedElementsAreArray(words));
}

TEST(ScanLines, SegmentsOfARampBetweenTwoPlateaus) {
  const std::vector<int16_t> line{10, 10, 10, 10, 30, 50, 70, 90, 90, 90, 90};
  EXPECT_EQ(fan_segments(line, 2), (Segments{{1, 10}, {3, 10}, {4, 90}, {3, 90}}));
  EXPECT_EQ(corner_segments(line, 2), (Segments{{1, 10}, {3, 10}, {4, 90}, {3, 90}}));
  EXPECT_EQ(aztec_segments(line, 2), (Segments{{4, 10, true}, {3, 70}, {4, 90, true}}));
}

TEST(ScanLines, NoSampleStraysBeyondTheTolerance) {
  const LumaClip clip = sample_crop();
  for (const LossyMethod* method : {&kZeroOrderPrediction, &kFirstOrderPrediction, &kFan, &kCorner}) {
    for (const int tolerance : kTolerances) {
      const LumaClip decoded = decode_lossy(*method, encode_lossy(*method, clip, tolerance));
      int worst = 0;
      in_scan_order(clip.shape(), [&](Position at) { worst = std::max(worst, std::abs(clip[at] - decoded[at])); });
      EXPECT_EQ(worst, tolerance) << method->name;
    }
  }
}

TEST(LossyMethods, BuyQualityWithBitsAndRankAsTheTextbooksSay) {
  const LumaClip clip = sample_crop();
  std::map<const LossyMethod*, std::vector<LossyPoint>> points;
  for (const MethodFamily& family : lossy_families()) {
    for (const LossyMethod* method : family.methods) {
      const auto& curve = points[method] = measure_method(*method, clip, {}, 1).points;
      EXPECT_GT(curve.back().psnr, 20) << method->name;
      EXPECT_GT(curve.back().psnr, curve.front().psnr + 2) << method->name;
      EXPECT_GT(curve.back().bytes, curve.front().bytes) << method->name;
    }
  }
  const auto expect_better = [&](const LossyMethod& better, const LossyMethod& worse) {
    EXPECT_GT(points[&better][2].psnr, points[&worse][2].psnr) << better.name << " against " << worse.name;
  };
  expect_better(kDpcm, kRequantise);
  expect_better(kAdaptiveDpcm, kDpcm);
  expect_better(kAdaptiveDeltaModulation, kDeltaModulation);
  expect_better(kAmbtc, kBtc);
  expect_better(kFullSearchVq, kTreeVq);
  expect_better(kMeanResidualVq, kFullSearchVq);
}

TEST(LossyMethods, CopeWithTinyFlatAndNoisyClips) {
  for (const MethodFamily& family : lossy_families()) {
    for (const LossyMethod* method : family.methods) {
      const auto quality = [&](const LumaClip& clip) {
        return psnr_between(clip, decode_lossy(*method, encode_lossy(*method, clip, method->knob.settings.back())));
      };
      for (const int grey : {0, 77, 255}) {
        for (const ClipShape& shape : {ClipShape{1, 1, 1}, {9, 5, 2}}) {
          EXPECT_GT(quality(painted(shape, [&](Position /*at*/) { return grey; })), 40)
              << method->name << " on " << grey;
        }
      }
      EXPECT_GT(quality(noise({1, 17, 3})), 10) << method->name;
      EXPECT_GT(quality(noise({23, 9, 2})), 10) << method->name;
    }
  }
}

TEST(LossyStudy, MeasuresPsnrAndInterpolatesRates) {
  EXPECT_NEAR(psnr_between(LumaClip({4, 4, 2}), painted({4, 4, 2}, [](Position at) { return 2 * at.frame; })), 45.12,
              0.005);
  const LossyCurve curve{&kJpeg, {{.bits_per_sample = 1, .psnr = 30}, {.bits_per_sample = 4, .psnr = 40}}};
  EXPECT_EQ(curve.rate_at(35), 2);
  EXPECT_EQ(curve.rate_at(29), std::nullopt);
  EXPECT_EQ(curve.rate_at(41), std::nullopt);
}

TEST(Jpeg, FfmpegAndLibjpegDecodeItAsWeDo) {
  const test::TempDir folder;
  for (const auto& [clip, quality] : {std::pair{sample_frame(), 95}, {sample_crop(), 5}, {noise({64, 40, 1}), 75}}) {
    const Bytes file = write_jpeg(clip, 0, quality);
    test::write_file(folder / "ours.jpg", std::string(file.begin(), file.end()));
    for (const char* command : {"ffmpeg -v warning -i ours.jpg -f rawvideo -pix_fmt gray -", "djpeg ours.jpg"}) {
      const test::Outcome outcome = test::run_shell(command, folder.path());
      ASSERT_EQ(outcome.status, 0) << outcome.err;
      EXPECT_EQ(outcome.err, "");
      ASSERT_GE(outcome.out.size(), clip.shape().samples());
      size_t next = outcome.out.size() - clip.shape().samples();  // After any header.
      const LumaClip theirs =
          painted(clip.shape(), [&](Position /*at*/) { return static_cast<uint8_t>(outcome.out[next++]); });
      EXPECT_NEAR(psnr_between(clip, theirs), psnr_between(clip, read_jpeg(file)), 0.1) << command;
    }
  }
}

}  // namespace
}  // namespace zoe::textbook
