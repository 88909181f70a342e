#pragma once

#include <span>

#include "encoder/decide/gates/gates.h"
#include "encoder/decide/search_context.h"

namespace zoe {

/// What a node's parent knows that bears on the node.
struct Outlook {
  float parent_cost = 0;   ///< The node's share, by area, of the cost of its parent as one block; 0 if unknown.
  float budget = kNoCost;  ///< A cost over this is of no use to the parent.
};

/// Gathers the clues about one node as its search goes on, and says which steps are worth taking.
class Gatekeeper {
 public:
  Gatekeeper(const GateObserver& observer, float log_price, const Effort& effort, const Frame& frame,
             const FrameAnalysis& analysis, const Target& target, Outlook outlook);

  bool opens(Gate gate, bool vertical = false);
  /// Whether the best merge's estimate is so far behind the lookahead's that its full cost is not worth knowing.
  bool rules_out_merging(float estimate) const;

  /// The best whole block so far. `estimate` is by SATD.
  void note_block(const Block& block, float cost, float level_bits, float side_bits, float estimate);
  /// The tiles of the block's error, row by row, and the bits that a squared error of 1 in them is worth.
  void note_error(std::span<const GradientMoments> tiles, float error_weight);
  /// The step that was last opened lowered the cost of the whole block by this much.
  void note_step(float saved);
  void note_split(Split split, float cost, size_t blocks);
  /// Tells the observer, if there is one, what each step turned out to be worth.
  void close(float whole_cost) const;

 private:
  struct Lesson {
    Gate gate;
    Clues clues;
    float saved;
  };

  float surcharge(Gate gate) const;

  const GateObserver& observer_;
  const Effort& effort_;
  Size size_;
  float price_;
  float budget_;
  float lookahead_estimate_ = 0;
  bool explores_ = false;
  bool explores_whole_ = false;
  float whole_cost_ = kNoCost;
  float best_split_cost_ = kNoCost;
  float level_bits_ = 0;
  Clues clues_{};
  StaticVector<Lesson, kGates + 2> lessons_;
};

}  // namespace zoe
