#include "encoder/search/gradient_fit.h"

#include "encoder/search/linear_system.h"

namespace zoe {
namespace {

/// The kernel's gradients are twice the true ones. They also miss fine detail, which would make steps overshoot.
constexpr double kStepScale = 2 * 0.85;
/// The gradient energy that noise alone gives a sample.
constexpr double kNoiseEnergy = 4;

int16_t to_units(double value, double limit) {
  const double limited = std::clamp(value, -limit, limit);
  return static_cast<int16_t>(limited + (limited < 0 ? -0.5 : 0.5));
}

MotionVector to_vector(double x, double y) {
  return {to_units(x * kStepScale * kPixel, kPixel), to_units(y * kStepScale * kPixel, kPixel)};
}

}  // namespace

MotionVector GradientFit::shift() const {
  int64_t xx = 0;
  int64_t xy = 0;
  int64_t yy = 0;
  int64_t xe = 0;
  int64_t ye = 0;
  for (int i = 0; i < size_.area() / (kGradientTile * kGradientTile); ++i) {
    xx += tiles_[i].xx;
    xy += tiles_[i].xy;
    yy += tiles_[i].yy;
    xe += tiles_[i].xe;
    ye += tiles_[i].ye;
  }
  const double damping = kNoiseEnergy * size_.area() * depth_scale_;
  const double across = static_cast<double>(xx) + damping;
  const double down = static_cast<double>(yy) + damping;
  const auto both = static_cast<double>(xy);
  const double inverse = 1 / (across * down - both * both);
  return to_vector((down * static_cast<double>(xe) - both * static_cast<double>(ye)) * inverse,
                   (across * static_cast<double>(ye) - both * static_cast<double>(xe)) * inverse);
}

GradientFit::WarpStep GradientFit::warp_step(double stiffness) const {
  // The unknowns are the x and then the y of: the shift, its change across the block, and its change down it.
  LinearSystem<6> system;
  const double side = std::max(size_.width, size_.height);
  const GradientMoments* tile = tiles_.data();
  for (int y = 0; y < size_.height; y += kGradientTile) {
    for (int x = 0; x < size_.width; x += kGradientTile, ++tile) {
      const std::array basis{1.0, (x + (kGradientTile - size_.width) / 2.0) / side,
                             (y + (kGradientTile - size_.height) / 2.0) / side};
      for (int i = 0; i < 3; ++i) {
        for (int j = i; j < 3; ++j) {
          const double product = basis[i] * basis[j];
          system.matrix[i][j] += tile->xx * product;
          system.matrix[i][3 + j] += tile->xy * product;
          system.matrix[3 + i][3 + j] += tile->yy * product;
        }
        system.target[i] += tile->xe * basis[i];
        system.target[3 + i] += tile->ye * basis[i];
      }
    }
  }
  for (int i = 1; i < 3; ++i) {
    for (int j = 0; j < i; ++j) system.matrix[i][3 + j] = system.matrix[j][3 + i];
  }
  const auto step = system.solve(4 * stiffness * depth_scale_);
  const double pixel_across = (kPixel << Warp::kBits) / side;
  const auto slope = [&](int i) { return to_units(step[i] * kStepScale * pixel_across, 3 * pixel_across); };
  return {to_vector(step[0], step[3]), {slope(1), slope(2), slope(4), slope(5)}};
}

}  // namespace zoe
