#pragma once

#include "encoder/setup/settings.h"

namespace zoe {

/// What counts as an error, by `--tune`.
struct Tuning {
  /// Under 1, the frames that others lean on stand out less from them, and quality pulses less.
  double importance_power = 1;
  /// The power of a tile's variance by which an error there is divided; known elsewhere as adaptive quantisation.
  double masking = 0;
  /// The same for its brightness, since a step between dark shades shows more.
  double darkness = 0;
  float chroma_weight = 1.8F;  ///< Against an error in luma. With the offset, this suits PSNR weighted 6:1:1.
  int chroma_qp_offset = -2;
  /// Of a change in how much texture a block has, against a squared error; known elsewhere as psy-RD.
  float texture_weight = 0;
  /// Scales how unlike a neighbour may be for the temporal filter to blend it in.
  double temporal_reach = 1;
};

constexpr Tuning tuning_of(Tune tune) {
  // Following SSIM's weights in full gains less, since a tile's variance is not that of each of its windows.
  if (tune == Tune::kSsim) return {.masking = 0.65};
  if (tune == Tune::kPsnr) return {};
  return {.importance_power = 0.72,
          .masking = 0.3,
          .darkness = 0.25,
          .chroma_weight = 1,
          .chroma_qp_offset = 0,
          .texture_weight = 0.7F,
          .temporal_reach = 0.6};
}

}  // namespace zoe
