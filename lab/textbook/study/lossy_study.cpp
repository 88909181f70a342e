#include "lab/textbook/study/lossy_study.h"

#include <cmath>

#include "lab/textbook/study/parallel.h"

namespace zoe::textbook {
namespace {

constexpr int kCropSide = 88;

/// The sum of the differences between neighbours along the rows and down the columns.
int64_t detail_in(const LumaClip& picture) {
  int64_t sum = 0;
  in_scan_order(picture.shape(), [&](Position at) {
    sum += std::abs(picture[at] - picture.nearest(at.moved(1, 0))) +
           std::abs(picture[at] - picture.nearest(at.moved(0, 1)));
  });
  return sum;
}

}  // namespace

CropWindow telling_window(const LumaClip& clip) {
  const ClipShape& shape = clip.shape();
  const int width = std::min(kCropSide, shape.width);
  const int height = std::min(kCropSide, shape.height);
  std::vector<CropWindow> windows;
  for (int y = 0; y + height <= shape.height; y += kCropSide / 2) {
    for (int x = 0; x + width <= shape.width; x += kCropSide / 2)
      windows.push_back({{x, y, shape.frames / 2}, width, height});
  }
  std::ranges::stable_sort(windows, {}, [&](const CropWindow& window) { return detail_in(cropped(clip, window)); });
  return windows[windows.size() * 3 / 4];
}

LumaClip cropped(const LumaClip& clip, const CropWindow& window) {
  LumaClip crop({window.width, window.height, 1});
  in_scan_order(crop.shape(), [&](Position at) { crop.set(at, clip[window.corner.moved(at.x, at.y)]); });
  return crop;
}

double psnr_between(const LumaClip& original, const LumaClip& decoded) {
  const ClipShape& shape = original.shape();
  require(decoded.shape() == shape, "a decoded clip has the wrong shape; please report this bug");
  double squared_error = 0;
  in_scan_order(shape,
                [&](Position at) { squared_error += (original[at] - decoded[at]) * (original[at] - decoded[at]); });
  const double peak = shape.max_sample();
  return squared_error == 0 ? HUGE_VAL
                            : 10 * std::log10(peak * peak * static_cast<double>(shape.samples()) / squared_error);
}

std::optional<double> LossyCurve::rate_at(double psnr) const {
  for (size_t i = 1; i < points.size(); ++i) {
    const LossyPoint& coarse = points[i - 1];
    const LossyPoint& fine = points[i];
    if (coarse.psnr > psnr || fine.psnr <= psnr || std::isinf(fine.psnr)) continue;
    const double share = (psnr - coarse.psnr) / (fine.psnr - coarse.psnr);
    return coarse.bits_per_sample * std::pow(fine.bits_per_sample / coarse.bits_per_sample, share);
  }
  return std::nullopt;
}

LossyCurve measure_method(const LossyMethod& method, const LumaClip& clip, const CropWindow& window, int threads) {
  LossyCurve curve{&method, std::vector<LossyPoint>(method.knob.settings.size())};
  run_jobs(curve.points.size(), threads, [&](size_t job) {
    const size_t index = curve.points.size() - 1 - job;  // The finest setting takes longest, so it starts first.
    const int setting = method.knob.settings[index];
    const Bytes stream = encode_lossy(method, clip, setting);
    const LumaClip decoded = decode_lossy(method, stream);
    const double rate = 8 * static_cast<double>(stream.size()) / static_cast<double>(clip.shape().samples());
    curve.points[index] = {setting, stream.size(), rate, psnr_between(clip, decoded), cropped(decoded, window)};
  });
  return curve;
}

}  // namespace zoe::textbook
