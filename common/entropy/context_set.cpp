#include "common/entropy/context_set.h"

#include <algorithm>

#include "common/entropy/trained_contexts.h"

namespace zoe {

Context TrainedContext::at(FrameType type, int qp) const {
  const int first = type == FrameType::kI ? 0 : 2;
  const int position = std::clamp(qp, kFineQp, kCoarseQp);
  const int mixed = probabilities[first] * (kCoarseQp - position) + probabilities[first + 1] * (position - kFineQp);
  return {(mixed << (kProbabilityBits - 8)) / (kCoarseQp - kFineQp), kRates[rates]};
}

ContextSet trained_contexts(FrameType type, int qp) {
  ContextSet set;
  for (size_t i = 0; i < kTrainedContextTable.size(); ++i) set[i] = kTrainedContextTable[i].at(type, qp);
  return set;
}

}  // namespace zoe
