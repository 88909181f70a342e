#pragma once

#include <deque>
#include <vector>

#include "common/refresh.h"
#include "common/scheduler.h"
#include "common/stream/frame_header.h"
#include "encoder/search/motion_field.h"
#include "encoder/search/repeat_finder.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// What a prediction leaves of a block, for each sample, at 8 bits.
struct PredictionError {
  float satd = 0;
  float energy = 0;  ///< The squared error.
};

/// How well a block of a source frame can be predicted.
struct BlockCosts {
  PredictionError intra;
  PredictionError inter;
  uint8_t references = 0;  ///< A bit for each of the searched references that the best prediction uses.
  uint8_t brightness = 0;

  bool is_predicted() const { return references != 0 && inter.satd <= intra.satd; }
  const PredictionError& least() const { return is_predicted() ? inter : intra; }
};

/// The motion of a source frame towards its nearest references, found once and shared by all later stages.
class FrameAnalysis {
 public:
  /// Further references get their vectors by scaling.
  static constexpr int kMaxSearched = 2;

  FrameAnalysis(const EncoderConfiguration& configuration, const FrameHeader& header, SourcePointer source,
                const std::vector<SourcePointer>& references);

  /// The analysis must outlive the job.
  Job submit(Scheduler& scheduler, int64_t order);

  const FrameHeader& header() const { return header_; }
  /// Whether a gradual refresh makes a block of the field start anew.
  bool is_refreshed(int column, int row) const {
    return refresh_.is_new_at(column * kSearchBlockSize, row * kSearchBlockSize);
  }
  int searched() const { return static_cast<int>(searches_.size()); }
  int64_t reference_index(int reference) const { return reference_indices_[reference]; }
  const MotionField& field(int reference) const { return searches_[reference].field(); }
  const Scrolls& scrolls(int reference) const { return searches_[reference].scrolls(); }
  const BlockMap<BlockCosts>& costs() const { return costs_; }
  /// From 0 for a clean frame to 1 for one in which even the calmest blocks are hard to predict.
  float noisiness() const { return noisiness_; }
  /// Exact ones, and then near ones.
  const std::array<RepeatFinder, 2>& repeats() const { return repeats_; }
  /// Vectors tried by the block-matching search; and those with the fractions tried after it.
  int64_t me_points() const;
  int64_t search_points() const;
  int64_t search_blocks() const;

 private:
  bool seeks_repeats() const;
  void prepare(FieldSearch& search) const;
  template <class Pixel>
  void analyse_band(int band);

  const EncoderConfiguration& configuration_;
  FrameHeader header_;
  Refresh refresh_;
  SourcePointer source_;
  std::vector<int64_t> reference_indices_;
  std::deque<FieldSearch> searches_;
  BlockMap<BlockCosts> costs_;
  float noisiness_ = 0;
  std::array<RepeatFinder, 2> repeats_;
};

}  // namespace zoe
