#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "encoder/decide/filter/filter_search.h"
#include "encoder/decide/vector_bounds.h"

namespace zoe {

/// What a frame leaves for the encoding of later ones.
struct Legacy {
  VectorBounds bounds;  ///< Known once any of its rows is done.

  Job written;  ///< Guards the rest.
  ContextSet contexts;
  std::optional<FilterMeasurements> filter_measurements;
};

/// A frame's place among those before it. Only a frame with an elder overlaps them.
struct Lineage {
  std::shared_ptr<Legacy> own;
  std::shared_ptr<const Legacy> previous{};
  std::shared_ptr<const Legacy> elder{};
};

/// Lets a chain of P frames be coded as a pipeline, each a few rows behind the last (known elsewhere as frame threads).
/// Two things depend on a whole frame: its loop filter, and the probabilities that the next one starts from. A frame
/// that overlaps guesses both from an elder, which is done and had the same place in the cascade.
class Overlap {
 public:
  explicit Overlap(bool is_wanted) : is_wanted_(is_wanted) {}

  /// Call once for each frame, in coding order.
  Lineage add(const Frame& frame);

 private:
  bool is_wanted_;
  std::deque<std::shared_ptr<const Legacy>> recent_;  ///< The P frames since the key frame, oldest first.
};

/// The jobs that a frame's rows wait for.
std::vector<Leader> leaders_of(const Frame& frame, const Lineage& lineage);

}  // namespace zoe
