#pragma once

#include <optional>
#include <span>
#include <vector>

#include "encoder/lookahead/size_curve.h"

namespace zoe {

/// A chunk, and the base quantiser to code it at.
struct ChunkAssignment {
  size_t chunk = 0;
  std::optional<double> qp{};  ///< Without one, that of --qp.
};

/// Finds quantisers at which a film's chunks add up to a budget and have nearly one quality.
///
/// A survey is off by too much to go by alone, and a chunk that met a budget of its own would pay for that error in
/// quality. So each chunk has a steady quantiser, and they are coded in rounds: the sizes from each round correct the
/// quantiser of the next, and chunks that end up far from the others are coded again. A round depends only on the sizes
/// from those before it, never on their order in time.
class BitrateRounds {
 public:
  /// `tolerance` is the share of the budget by which the film may be off.
  BitrateRounds(const std::vector<SizeCurve>& surveyed_bits, double budget, double tolerance);

  /// In the film's order. Empty when there is nothing more to gain.
  std::vector<ChunkAssignment> next_round();
  /// Takes the size of each of that round's chunks.
  void record(std::span<const ChunkAssignment> round, std::span<const double> bits);

  /// After the last round: the chunks that make the film.
  const std::vector<ChunkAssignment>& best() const { return best_; }

 private:
  struct Trial {
    double qp = 0;
    double bits = 0;
  };

  struct Entry {
    SizeCurve surveyed;
    std::vector<Trial> trials{};  ///< The last one stands.
    SizeCurve expected{};
  };

  /// The budget is met if these coded chunks, and all that are still to be coded, get this quantiser.
  struct Remedy {
    std::vector<size_t> chunks;
    double qp = 0;
  };

  /// Another trial of a chunk, in place of the one in the best film.
  struct Exchange {
    ChunkAssignment trial;
    double more_bits = 0;
  };

  void expect_sizes();
  std::vector<size_t> next_sample();
  double unevenness_of(const SizeCurve& expected, double qp) const;
  double unevenness_of(size_t chunk) const;
  Remedy plan_the_rest() const;
  bool has_settled();
  double bits_of(const ChunkAssignment& coded) const;
  std::vector<Exchange> possible_exchanges() const;
  void mix_trials();

  std::vector<Entry> entries_;
  std::vector<size_t> uncoded_;  ///< In the order of coding.
  double budget_;
  double tolerance_;
  double ideal_qp_ = 0;  ///< At which all chunks are expected to meet the budget.
  size_t rounds_ = 0;
  std::vector<ChunkAssignment> best_;
  double best_fault_ = 0;
  int fruitless_rounds_ = 0;
};

}  // namespace zoe
