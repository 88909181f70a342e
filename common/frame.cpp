#include "common/frame.h"

#include "common/arena.h"

namespace zoe {
namespace {

void list_distances(const StaticVector<int, kMaxReferences>& distances, FrameHeader& header) {
  int past = 0;
  int future = 0;
  for (const int distance : distances)
    (distance < 0 ? header.past_distances[past++] : header.future_distances[future++]) = std::abs(distance);
}

}  // namespace

FramePools::FramePools(const SequenceHeader& sequence)
    : pictures(sequence.coded_geometry(), std::make_shared<Arena>()), cells(coded_size(sequence.format.geometry)) {}

Frame::Frame(const SequenceHeader& sequence, const FrameHeader& header, FrameTracker& tracker)
    : sequence_(sequence),
      geometry_(sequence.coded_geometry()),
      tree_(sequence),
      refresh_(sequence, header),
      stored_(std::make_shared<StoredFrame>()) {
  stored_->header = header;
  const FrameTracker::Dependencies dependencies = tracker.add(header, stored_);
  for (const auto& entry : dependencies.references) {
    references_.push_back(entry.handle);
    stored_->distances.push_back(
        static_cast<int>(std::clamp<int64_t>(entry.display_index - header.display_index, -1024, 1024)));
  }
  if (sequence.is_resilient()) {
    list_distances(stored_->distances, stored_->header);
  } else if (dependencies.predecessor) {
    predecessor_ = dependencies.predecessor->handle;
  }
}

void Frame::allocate_syntax(FramePools& pools) {
  stored_->cells = pools.cells.acquire();
  superblocks_ = pools.superblocks.acquire();
  superblocks_->resize(static_cast<size_t>(tree_.columns()) * tree_.rows());
}

void Frame::allocate_picture(FramePools& pools) {
  stored_->picture = pools.pictures.acquire();
  for (int index = 0; index < reference_count(); ++index) {
    if (fades(index)) {
      faded_[index] = pools.pictures.acquire();
      apply_fade(header().fades[index], *references_[index]->picture, *faded_[index]);
    }
    if (masks(index)) {
      masked_[index] = pools.pictures.acquire();
      refresh_.mask(reference_picture(index), distance(index), *masked_[index]);
    }
  }
}

void Frame::settle_grain(const std::optional<Grain>& sent) {
  stored_->header.grain = sent;
  stored_->grain = sent.value_or(Grain{});
  if (sent || references_.empty()) return;
  stored_->grain = references_[0]->grain;
  stored_->grain.seed = static_cast<uint16_t>(stored_->grain.seed - distance(0));
}

std::vector<Job> Frame::syntax_dependencies() const {
  std::vector<Job> jobs;
  for (const auto& reference : references_) jobs.push_back(reference->syntax_done);
  if (predecessor_) jobs.push_back(predecessor_->syntax_done);
  return jobs;
}

ContextSet Frame::initial_contexts() const {
  if (predecessor_ && uses(Tool::kInheritedContexts)) return predecessor_->final_contexts;
  return uses(Tool::kTrainedContexts) && !sequence_.lossless ? trained_contexts(header().type, header().qp)
                                                             : ContextSet{};
}

FrameInfo Frame::info() const {
  FrameInfo info;
  info.display_index = header().display_index;
  info.type = header().type;
  info.level = header().level;
  info.qp = header().qp;
  for (const auto& reference : references_) info.references.push_back(reference->header.display_index);
  return info;
}

}  // namespace zoe
