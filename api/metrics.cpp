#include "api/metrics.h"

#include <cstdio>
#include <limits>
#include <optional>
#include <span>

#include "api/format.h"
#include "api/guard.h"
#include "api/picture_input.h"
#include "metrics/bd_rate.h"

struct zoe_meter {
  zoe::api::ErrorState error;
  /// Copies, since the kernels may read a little beyond a row.
  std::optional<zoe::Picture> original;
  std::optional<zoe::Picture> distorted;
  zoe::QualitySummary summary;
};

namespace zoe::api {
namespace {

RateCurve curve_of(const zoe_rate_point* points, size_t count) {
  require(points != nullptr || count == 0, "the points are null");
  RateCurve curve;
  for (const zoe_rate_point& point : std::span(points, count)) curve.push_back({point.rate, point.quality});
  return curve;
}

/// Turns whatever `compare` throws into a problem.
template <class Compare>
zoe_delta guarded_delta(Compare compare) noexcept {
  zoe_delta result{.value = std::numeric_limits<double>::quiet_NaN(), .overlap = 0, .problem = {}};
  try {
    const Delta delta = compare();
    result.value = delta.value.value_or(result.value);
    result.overlap = delta.overlap;
    std::snprintf(result.problem, sizeof result.problem, "%s", delta.problem.c_str());
  } catch (const std::exception& cause) {
    std::snprintf(result.problem, sizeof result.problem, "%s", cause.what());
  }
  return result;
}

}  // namespace

zoe_quality to_c(const FrameQuality& quality) {
  zoe_quality result{.planes = quality.planes, .psnr = {}, .plane_ssim = {}, .ssim = quality.ssim};
  for (int plane = 0; plane < quality.planes; ++plane) {
    result.psnr[plane] = quality.psnr(plane);
    result.plane_ssim[plane] = quality.plane_ssim[plane];
  }
  return result;
}

}  // namespace zoe::api

using zoe::api::curve_of;
using zoe::api::guarded;
using zoe::api::require;

zoe_meter* zoe_meter_create() { return zoe::api::create<zoe_meter>(); }
void zoe_meter_destroy(zoe_meter* meter) { delete meter; }
const char* zoe_meter_error(const zoe_meter* meter) { return zoe::api::last_error(meter); }

zoe_status zoe_meter_measure(zoe_meter* meter, const zoe_format* format, const zoe_picture* original,
                             const zoe_picture* distorted, zoe_quality* quality) {
  return guarded(meter, [&] {
    require(format != nullptr && original != nullptr && distorted != nullptr && quality != nullptr,
            "the format, a picture or the quality is null");
    const zoe::Geometry geometry = zoe::api::from_c(*format).geometry;
    if (meter->summary.frames() == 0) {
      meter->original.emplace(geometry);
      meter->distorted.emplace(geometry);
    }
    require(geometry == meter->original->geometry(), "the size or pixel format has changed; use another meter");
    zoe::api::copy_picture(*original, *meter->original);
    zoe::api::copy_picture(*distorted, *meter->distorted);
    const zoe::FrameQuality measured = zoe::measure_quality(*meter->original, *meter->distorted);
    meter->summary.add(measured);
    *quality = zoe::api::to_c(measured);
    return ZOE_OK;
  });
}

zoe_status zoe_meter_summary(zoe_meter* meter, zoe_quality_summary* summary) {
  return guarded(meter, [&] {
    const zoe::QualitySummary& all = meter->summary;
    require(summary != nullptr, "the summary is null");
    require(all.frames() > 0, "no picture has been measured");
    *summary = {all.frames(), all.planes(), {}, {}, all.weighted_psnr(), all.mean_ssim()};
    for (int plane = 0; plane < all.planes(); ++plane) {
      summary->overall_psnr[plane] = all.overall_psnr(plane);
      summary->mean_psnr[plane] = all.mean_psnr(plane);
    }
    return ZOE_OK;
  });
}

zoe_delta zoe_bd_rate(const zoe_rate_point* anchor, size_t anchor_count, const zoe_rate_point* test,
                      size_t test_count) {
  return zoe::api::guarded_delta(
      [&] { return zoe::bd_rate(curve_of(anchor, anchor_count), curve_of(test, test_count)); });
}

zoe_delta zoe_bd_quality(const zoe_rate_point* anchor, size_t anchor_count, const zoe_rate_point* test,
                         size_t test_count) {
  return zoe::api::guarded_delta(
      [&] { return zoe::bd_quality(curve_of(anchor, anchor_count), curve_of(test, test_count)); });
}
