#pragma once

#include <string>
#include <vector>

#include "lab/textbook/coders/coder.h"
#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {

/// One coder on one source, after its round trip has been verified.
struct LosslessCell {
  const Coder* coder = nullptr;
  size_t bytes = 0;           ///< With the header, the side information and all tables.
  double encode_seconds = 0;  ///< Of CPU time in the coder alone.
  double decode_seconds = 0;
};

/// All coders on one source.
struct LosslessRow {
  std::string name;
  std::string summary;
  double entropy_bits = 0;  ///< Of the whole source; summed over its parts.
  Histogram errors{};       ///< With folded signs. Empty for bit planes.
  std::vector<LosslessCell> cells{};
};

/// Throws Error if any coder's bytes do not lead back to the clip.
LosslessRow measure_predictor(const Predictor& predictor, const LumaClip& clip, int threads);

/// The same for signed values that come from elsewhere.
LosslessRow measure_message(const std::string& name, const std::string& summary, const Message& message, int threads);

}  // namespace zoe::textbook
