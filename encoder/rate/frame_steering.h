#pragma once

#include <vector>

#include "encoder/lookahead/prepared_frame.h"
#include "encoder/rate/frame_plan.h"

namespace zoe {

/// Coarsens the rest of a frame, superblock by superblock, once the first part shows that it would overrun the buffer.
///
/// It follows the mode decision's wavefront. A superblock goes only by those that must have been done before it, so the
/// result is the same for any number of threads.
class FrameSteering {
 public:
  /// `shares` has a weight for each superblock, row by row. A row stays `lag` superblocks behind the one above.
  FrameSteering(const FramePlan& plan, std::vector<double> shares, int columns, int lag);

  /// What to add to the superblock's quantiser.
  double qp_offset(int column, int row) const;
  /// Takes the bits of a superblock that was coded with that offset.
  void record(int column, int row, double bits);

  /// When all are done: the one offset that would have had the same effect.
  double mean_qp_offset() const;

 private:
  struct Progress {
    double spent = 0;
    double planned = 0;   ///< What the plan expected at its own quantiser,
    double expected = 0;  ///< and what follows from that with the offsets.

    Progress operator+(const Progress& other) const {
      return {spent + other.spent, planned + other.planned, expected + other.expected};
    }
  };

  struct Step {
    double planned = 0;
    Progress in_row{};    ///< Up to and with this superblock.
    Progress in_frame{};  ///< The same with all that it waited for in the rows above.
  };

  const Step& step(int column, int row) const { return steps_[row * columns_ + column]; }
  Progress left_of(int column, int row) const;
  Progress above(int column, int row) const;

  double planned_;
  double limit_;
  int columns_;
  int lag_;
  std::vector<Step> steps_;
};

/// How the lookahead expects a frame's bits to be spread over its superblocks.
std::vector<double> superblock_shares(const PreparedFrame& prepared, const FramePlan& plan, double leaf_qp);

}  // namespace zoe
