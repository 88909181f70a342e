#include "metrics/quality.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/files.h"
#include "tests/support/scene_file.h"
#include "tests/support/shell.h"

namespace zoe::test {
namespace {

FrameQuality quality_of_noise(const Geometry& geometry, int noise, CpuLevel cpu = best_cpu_level()) {
  return measure_quality(*Scene{.geometry = geometry}.picture(0),
                         *Scene{.geometry = geometry, .noise = noise}.picture(0), cpu);
}

/// The number that follows `label` in the line of FFmpeg's log that has `filter`.
double logged(const std::string& log, const std::string& filter, const std::string& label) {
  return std::stod(log.substr(log.find(label, log.find(filter)) + label.size()));
}

TEST(Quality, AgreesWithFfmpeg) {
  for (const Geometry& geometry : {Geometry{77, 45}, Geometry{70, 38, ChromaFormat::k422, 10}}) {
    const TempDir dir;
    write_scene(dir / "a.y4m", {.geometry = geometry}, 1);
    write_scene(dir / "b.y4m", {.geometry = geometry, .noise = 12}, 1);
    const Outcome ffmpeg =
        run_shell("ffmpeg -cpuflags 0 -i a.y4m -i b.y4m -lavfi '[0][1]psnr;[0][1]ssim' -f null -", dir.path());
    ASSERT_EQ(ffmpeg.status, 0) << ffmpeg.err;
    const FrameQuality quality = quality_of_noise(geometry, 12);
    for (int plane = 0; plane < 3; ++plane) {
      EXPECT_NEAR(quality.psnr(plane), logged(ffmpeg.err, "PSNR y", fmt::format(" {}:", "yuv"[plane])), 1e-5);
      EXPECT_NEAR(quality.plane_ssim[plane], logged(ffmpeg.err, "SSIM Y", fmt::format(" {}:", "YUV"[plane])), 1e-5);
    }
    EXPECT_NEAR(quality.ssim, logged(ffmpeg.err, "SSIM Y", "All:"), 1e-5);
  }
}

TEST(Quality, IsTheSameAtEveryCpuLevel) {
  for (const int bit_depth : {8, 10}) {
    const Geometry geometry{101, 35, ChromaFormat::k420, bit_depth};
    const FrameQuality scalar = quality_of_noise(geometry, 255, CpuLevel::kScalar);
    const FrameQuality best = quality_of_noise(geometry, 255);
    EXPECT_EQ(scalar.error, best.error);
    EXPECT_EQ(scalar.plane_ssim, best.plane_ssim);
  }
}

TEST(Quality, IsDefinedForPicturesSmallerThanAWindow) {
  Picture a({1, 1, ChromaFormat::kGrey});
  Picture b(a.geometry());
  a.plane<uint8_t>(0)(0, 0) = 255;
  b.plane<uint8_t>(0)(0, 0) = 0;
  EXPECT_EQ(measure_quality(a, b).psnr(0), 0);
  EXPECT_LT(measure_quality(a, b).ssim, 0.01);
  EXPECT_EQ(measure_quality(a, a).ssim, 1);
}

TEST(QualitySummary, IsNotSpoiltByAPerfectFrame) {
  QualitySummary summary;
  summary.add({.planes = 1, .error = {0}, .ssim = 1});
  EXPECT_TRUE(std::isinf(summary.mean_psnr(0)));
  EXPECT_EQ(summary.weighted_psnr(), 100);
  summary.add({.planes = 1, .error = {1e-3}, .ssim = 0.7});
  summary.add({.planes = 1, .error = {1e-4}, .ssim = 0.7});
  EXPECT_NEAR(summary.mean_psnr(0), 35, 1e-9);
  EXPECT_NEAR(summary.overall_psnr(0), 34.3573, 1e-4);
  EXPECT_NEAR(summary.mean_ssim(), 0.8, 1e-9);
}

}  // namespace
}  // namespace zoe::test
