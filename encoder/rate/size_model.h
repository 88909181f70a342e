#pragma once

#include <array>

#include "encoder/lookahead/forecast.h"

namespace zoe {

/// Turns the lookahead's forecasts into expected sizes, by what the frames coded so far have shown.
///
/// A frame teaches it in proportion to the bits that depended on the quantiser, so black frames and stills teach it
/// nothing. It is a small value: a plan plays the frames ahead on a copy.
class SizeModel {
 public:
  /// Of the next frame in coding order.
  double bits(const FrameForecast& frame, double qp) const;
  /// The same at every quantiser, if its references were coded to match. It is most exact near `qp`.
  SizeCurve curve(const FrameForecast& frame, double qp) const;
  /// The same for a frame that is known to take `bits` at `qp`.
  SizeCurve curve_through(const FrameForecast& frame, double qp, double bits) const;

  /// What it would take to bring the next frame's references up to each quantiser, were it an anchor.
  SizeCurve backlog(const FrameForecast& frame) const;
  /// Whether the next frame is much like its references, and would be finer than they are.
  bool sharpens(const FrameForecast& frame, double qp) const;

  /// Takes the real size of the next frame.
  void learn(const FrameForecast& frame, double qp, double bits);
  /// Goes on to the frame after it.
  void pass(const FrameForecast& frame, double qp);

 private:
  /// Real bits beside the forecast for them.
  struct Evidence {
    double real = 0;
    double forecast = 0;

    void add(double real_bits, double forecast_bits, double memory);
    /// Real over forecast, where `usual` counts for as much as `weight` bits of evidence.
    double ratio(double usual, double weight) const { return (real + usual * weight) / (forecast + weight); }
  };

  /// The base quantiser below which the next frame starts to refine its references.
  double refining_qp(const FrameForecast& frame) const;
  double refinement_bits(const FrameForecast& frame, double qp) const;
  double forecast_bits(const FrameForecast& frame, double qp) const;
  double correction(Role role, double forecast) const;

  Evidence overall_;
  std::array<Evidence, kRoles> by_role_{};
  std::array<Evidence, kRoles> in_shot_{};
  double empty_frame_bits_ = kEmptyFrameBits;
  double anchor_qp_offset_ = 0;
  double held_qp_ = 0;  ///< The quantiser, importance included, that the references' quality amounts to.
};

}  // namespace zoe
