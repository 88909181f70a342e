#pragma once

#include <functional>
#include <span>

#include "encoder/lookahead/cascade.h"
#include "encoder/lookahead/prepared_frame.h"

namespace zoe {

/// Gives the base quantiser that the first `count` frames of a forecast are likely to get. It is called once for each
/// group, in order, from any thread.
using QpGuess = std::function<double(const Forecast& forecast, size_t count)>;

/// Finds the importance, the forecast and the nominal quantiser of one group after another.
class Weigher {
 public:
  /// A frame in the lookahead's view.
  struct Seen {
    std::shared_ptr<const FrameAnalysis> analysis;
    double seconds;
  };

  /// Without a `guess`, the configuration's quantiser stays.
  Weigher(const EncoderConfiguration& configuration, QpGuess guess);

  /// `view` is in coding order, and starts with the frames of the `group`.
  void weigh(std::span<const Seen> view, bool reaches_end, std::span<const std::shared_ptr<PreparedFrame>> group);

 private:
  std::vector<ImportanceMap> importance_of(std::span<const Seen> view);
  Forecast forecast_of(std::span<const Seen> view, bool reaches_end, std::span<const ImportanceMap> importance) const;
  double usual_bits_in(const Forecast& forecast);

  const EncoderConfiguration& configuration_;
  QpGuess guess_;
  double nominal_qp_;
  Cascade cascade_;
  double recent_bits_ = 0;
};

}  // namespace zoe
