#include "metrics/quality.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/error.h"
#include "metrics/plane_difference.h"

namespace zoe {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

double decibels(double error) { return error > 0 ? 10 * std::log10(1 / error) : kInfinity; }

}  // namespace

double FrameQuality::psnr(int plane) const { return decibels(error[plane]); }

FrameQuality measure_quality(const Picture& original, const Picture& distorted, CpuLevel cpu) {
  const Geometry& geometry = original.geometry();
  if (geometry != distorted.geometry()) throw Error("only pictures of one size and pixel format can be compared");
  const double peak = geometry.max_sample();
  FrameQuality quality{.planes = geometry.planes()};
  double samples = 0;
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    const Size size{geometry.plane_width(plane), geometry.plane_height(plane)};
    const PlaneDifference difference = with_pixel_type(geometry, [&]<class Pixel>(Pixel) {
      return compare_planes(original.plane<Pixel>(plane), distorted.plane<Pixel>(plane), size, cpu);
    });
    quality.error[plane] = static_cast<double>(difference.squared_error) / size.area() / (peak * peak);
    quality.plane_ssim[plane] = difference.ssim;
    quality.ssim += difference.ssim * size.area();
    samples += size.area();
  }
  quality.ssim /= samples;
  return quality;
}

void QualitySummary::add(const FrameQuality& frame) {
  ++frames_;
  planes_ = frame.planes;
  ssim_sum_ += frame.ssim;
  for (int plane = 0; plane < planes_; ++plane) {
    if (frame.error[plane] == 0) continue;
    sums_[plane].error += frame.error[plane];
    sums_[plane].psnr += frame.psnr(plane);
    ++sums_[plane].imperfect_frames;
  }
}

double QualitySummary::mean_psnr(int plane) const {
  const PlaneSums& sums = sums_[plane];
  return sums.imperfect_frames > 0 ? sums.psnr / static_cast<double>(sums.imperfect_frames) : kInfinity;
}

double QualitySummary::overall_psnr(int plane) const {
  return decibels(sums_[plane].error / static_cast<double>(frames_));
}

double QualitySummary::weighted_psnr() const {
  const auto capped = [&](int plane) { return std::min(overall_psnr(plane), 100.0); };
  return planes_ == 1 ? capped(0) : (6 * capped(0) + capped(1) + capped(2)) / 8;
}

double ssim_decibels(double ssim) { return decibels(1 - ssim); }

}  // namespace zoe
