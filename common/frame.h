#pragma once

#include <memory>
#include <vector>

#include "common/block.h"
#include "common/block_trace.h"
#include "common/cell_grid.h"
#include "common/entropy/context_set.h"
#include "common/filter/wiener_parameters.h"
#include "common/frame_info.h"
#include "common/picture.h"
#include "common/pool.h"
#include "common/refresh.h"
#include "common/scheduler.h"
#include "common/stream/frame_header.h"
#include "common/stream/reference_tracker.h"
#include "common/stream/sequence_header.h"

namespace zoe {

/// What is kept of a frame for later frames.
struct StoredFrame {
  FrameHeader header;
  /// For each of its references, that frame's display index less its own.
  StaticVector<int, kMaxReferences> distances;
  Grain grain;  ///< Its own, or that of its first reference.

  Job syntax_done;  ///< Guards the next five.
  std::shared_ptr<CellGrid> cells;
  TraceGrid traces;  ///< Empty without the odds network.
  ContextSet final_contexts;
  WienerFilters filters;
  bool is_concealed = false;  ///< A decoder made up some of its syntax, so its contexts are unknown.

  Job picture_done;
  int picture_delay = 0;  ///< In a decoder, a row of superblocks is final this many rows of that job later.
  std::shared_ptr<Picture> picture;
};

using FrameTracker = ReferenceTracker<std::shared_ptr<StoredFrame>>;

/// Memory for the frames of one stream.
struct FramePools {
  explicit FramePools(const SequenceHeader& sequence);

  Pool<Picture> pictures;
  Pool<CellGrid> cells;
  Pool<std::vector<Superblock>> superblocks;
};

/// What a block sees of its references: all, or only what is clean; see Refresh.
enum class Sight : uint8_t { kAll, kClean };

/// A frame while it is being encoded or decoded.
class Frame {
 public:
  /// Finds the frame's references in `tracker`, and adds the frame to it.
  Frame(const SequenceHeader& sequence, const FrameHeader& header, FrameTracker& tracker);

  /// Frames wait in long queues, so they get their memory only when their turn comes.
  void allocate_syntax(FramePools& pools);
  /// Also makes the altered copies of references, whose pictures must be done.
  void allocate_picture(FramePools& pools);
  /// Sets the header's grain. Without any, that of the first reference must be settled.
  void settle_grain(const std::optional<Grain>& sent);

  void make_slice(SuperblockRange slice) { tree_.make_slice(slice); }

  const SequenceHeader& sequence() const { return sequence_; }
  const Geometry& geometry() const { return geometry_; }
  bool uses(Tool tool) const { return sequence_.tools.has(tool); }
  const BlockTree& tree() const { return tree_; }
  const FrameHeader& header() const { return stored_->header; }
  const Refresh& refresh() const { return refresh_; }
  bool is_intra() const { return header().type == FrameType::kI; }
  bool allows_copy() const { return header().screen_content && uses(Tool::kBlockCopy); }
  int plane_qp(int luma_qp, int plane) const {
    return plane == 0 ? luma_qp : std::clamp(luma_qp + sequence_.chroma_qp_offset, 0, kMaxQp);
  }

  int reference_count() const { return references_.size(); }
  const StoredFrame& reference(int index) const { return *references_[index]; }
  bool fades(int reference) const {
    return reference < kFadedReferences && uses(Tool::kFades) && header().fades[reference] != Fade{};
  }
  bool masks(int reference) const { return refresh_.is_clean(0, 0) && !refresh_.is_all_clean(distance(reference)); }
  /// With its fade applied.
  const Picture& reference_picture(int index, Sight sight = Sight::kAll) const {
    if (sight == Sight::kClean && masked_[index]) return *masked_[index];
    return index < kFadedReferences && faded_[index] ? *faded_[index] : *references_[index]->picture;
  }
  int distance(int reference) const { return stored_->distances[reference]; }
  bool allows_bi() const { return uses(Tool::kBiPrediction) && reference_count() > 1; }
  /// The frame whose probabilities and filters this one takes over; may be null.
  const StoredFrame* predecessor() const { return predecessor_.get(); }

  /// The jobs that must be done before this frame's syntax can be read or written.
  std::vector<Job> syntax_dependencies() const;

  ContextSet initial_contexts() const;
  FrameInfo info() const;

  const std::shared_ptr<StoredFrame>& stored() { return stored_; }
  std::shared_ptr<const StoredFrame> stored() const { return stored_; }
  Picture& picture() { return *stored_->picture; }
  const Picture& picture() const { return *stored_->picture; }
  CellGrid& cells() { return *stored_->cells; }
  const CellGrid& cells() const { return *stored_->cells; }
  WienerFilters& filters() { return stored_->filters; }
  const WienerFilters& filters() const { return stored_->filters; }
  Superblock& superblock(int column, int row) { return (*superblocks_)[row * tree_.columns() + column]; }
  const Superblock& superblock(int column, int row) const { return (*superblocks_)[row * tree_.columns() + column]; }

 private:
  SequenceHeader sequence_;
  Geometry geometry_;
  BlockTree tree_;
  Refresh refresh_;
  std::shared_ptr<StoredFrame> stored_;
  StaticVector<std::shared_ptr<const StoredFrame>, kMaxReferences> references_;
  std::array<std::shared_ptr<Picture>, kFadedReferences> faded_;
  std::array<std::shared_ptr<Picture>, kMaxReferences> masked_;
  std::shared_ptr<const StoredFrame> predecessor_;
  std::shared_ptr<std::vector<Superblock>> superblocks_;
};

}  // namespace zoe
