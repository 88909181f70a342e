#pragma once

#include <optional>
#include <vector>

#include "lab/compare/sweep.h"
#include "metrics/bd_rate.h"

namespace zoe {

/// How one configuration did against another, over one clip or all.
struct Standing {
  /// Means over the clips. Where one clip has no figure, neither has the mean.
  Delta bd_rate{};  ///< By PSNR weighted 6:1:1.
  Delta bd_rate_y{};
  Delta bd_rate_ssim{};
  Delta bd_rate_vmaf{};
  Delta bd_psnr{};

  bool complete = true;  ///< No run failed. If one did, the figures below mean nothing.
  double kbps = 0;       ///< Means over the runs.
  double psnr = 0;
  double psnr_y = 0;
  double ssim = 0;
  std::optional<double> vmaf{};
  std::optional<double> search_points{};
  std::optional<double> me_points{};
  std::optional<double> mean_qp{};
  double encode_seconds = 0;  ///< Sums over the runs, by the sweep's clock.
  double decode_seconds = 0;
  std::optional<double> encode_ratio{};  ///< To the other configuration's.
  std::optional<double> decode_ratio{};

  bool best = false;  ///< No other configuration is both smaller and faster to encode. Set by standings().
};

Standing standing_of(const Sweep& sweep, size_t configuration, size_t against, std::optional<size_t> clip = {});

/// Each configuration against the anchor, over all clips.
std::vector<Standing> standings(const Sweep& sweep);

/// What ranks a configuration by size: its BD-rate, or its bitrate if the sweep has one QP.
std::optional<double> size_of(const Sweep& sweep, const Standing& standing);

}  // namespace zoe
