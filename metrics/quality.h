#pragma once

#include <array>
#include <cstdint>

#include "common/cpu.h"
#include "common/picture.h"

namespace zoe {

/// How close a picture is to its original, as FFmpeg's psnr and ssim filters compute it.
struct FrameQuality {
  int planes = 0;
  std::array<double, kMaxPlanes> error{};  ///< Mean squared error over the square of the largest sample value.
  std::array<double, kMaxPlanes> plane_ssim{};
  double ssim = 0;  ///< Over all planes, weighted by their sizes.

  /// In dB; infinite for a perfect plane.
  double psnr(int plane) const;
};

/// Compares two pictures of one geometry. Every CPU level gives the same result.
FrameQuality measure_quality(const Picture& original, const Picture& distorted, CpuLevel cpu = best_cpu_level());

/// The quality of a run of frames. Its figures need at least one frame.
class QualitySummary {
 public:
  void add(const FrameQuality& frame);

  int64_t frames() const { return frames_; }
  int planes() const { return planes_; }

  /// The mean of the frames' PSNRs. Perfect frames are left out, so it is infinite only if all are perfect.
  double mean_psnr(int plane) const;
  /// The PSNR of the mean error.
  double overall_psnr(int plane) const;
  /// The overall PSNRs of Y, U and V weighted 6:1:1, a perfect plane counting as 100 dB. That of Y for grey video.
  double weighted_psnr() const;

  double mean_ssim() const { return ssim_sum_ / static_cast<double>(frames_); }

 private:
  struct PlaneSums {
    double error = 0;
    double psnr = 0;
    int64_t imperfect_frames = 0;
  };

  int64_t frames_ = 0;
  int planes_ = 0;
  std::array<PlaneSums, kMaxPlanes> sums_{};
  double ssim_sum_ = 0;
};

/// SSIM on a decibel scale: -10 log10(1 - ssim).
double ssim_decibels(double ssim);

}  // namespace zoe
