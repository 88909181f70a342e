#include "encoder/lookahead/lookahead.h"

#include "common/knob.h"
#include "encoder/lookahead/scene_cuts.h"

namespace zoe {
namespace {

/// The frames after a group that are planned before it is encoded, so that it is known how much leans on it.
constexpr int kPlannedAhead = 32;
constexpr int kMaxTemporalRadius = kMaxTemporalNeighbours / 2;
/// Analysis goes before any encoding, which would otherwise run dry waiting for it.
constexpr int64_t kAnalysisHeadStart = 1 << 20;

}  // namespace

Lookahead::Lookahead(const Configuration& configuration, Scheduler& scheduler)
    : configuration_(configuration), scheduler_(scheduler), factory_(configuration.geometry(), configuration.settings.cpu), planner_(configuration) {}

int Lookahead::depth() const { return planner_.longest_group() + kPlannedAhead + kSceneCutReach; }

Lookahead::Frames Lookahead::add(std::shared_ptr<Picture> picture) {
  sources_.push_back(factory_.make(std::move(picture)));
  ++added_;
  if (added_ - typed_ >= kSceneCutReach) plan_next_frame();
  Frames released;
  while (!group_sizes_.empty() && planned_.size() >= group_sizes_.front() + kPlannedAhead) release_group(released);
  return released;
}

Lookahead::Frames Lookahead::finish() {
  while (typed_ < added_) plan_next_frame();
  analyse(planner_.finish());
  Frames released;
  while (!group_sizes_.empty()) release_group(released);
  sources_.clear();
  frame_tracker_ = {};
  source_tracker_ = {};
  return released;
}

std::vector<SourcePointer> Lookahead::sources_between(int64_t first, int64_t end) const {
  const int64_t oldest = sources_.front()->display_index;
  return {sources_.begin() + (std::max(first, oldest) - oldest), sources_.begin() + (std::min(end, added_) - oldest)};
}

void Lookahead::plan_next_frame() {
  const int64_t index = typed_++;
  const bool starts_scene = index > 0 && planner_.heeds_scene_cuts() &&
                            is_scene_cut(sources_between(index - kSceneCutReach, index), sources_between(index, index + kSceneCutReach), configuration_.settings.cpu);
  if (starts_scene) scene_starts_.push_back(index);
  analyse(planner_.add(starts_scene));
}

void Lookahead::analyse(const std::vector<FrameGroup>& groups) {
  for (const FrameGroup& group : groups) {
    group_sizes_.push_back(group.size());
    for (const FrameHeader& header : group) {
      const int64_t anchor = frame_tracker_.anchor();
      auto prepared = std::make_shared<PreparedFrame>(configuration_.sequence, header, frame_tracker_);
      prepared->anchor = anchor;
      prepared->coding_index = released_ + static_cast<int64_t>(planned_.size());
      prepared->source = sources_between(header.display_index, header.display_index + 1).front();
      std::vector<SourcePointer> references;
      for (const auto& entry : source_tracker_.add(header, prepared->source).references) references.push_back(entry.handle);
      prepared->analysis = std::make_shared<FrameAnalysis>(configuration_, header, prepared->source, references);
      prepared->ready = {prepared->analysis->submit(scheduler_, prepared->coding_index - kAnalysisHeadStart)};
      planned_.push_back(std::move(prepared));
    }
  }
}

void Lookahead::release_group(Frames& released) {
  const size_t count = group_sizes_.front();
  group_sizes_.pop_front();
  if (configuration_.uses(Tool::kImportance)) submit_importance(count);
  for (size_t i = 0; i < count; ++i) {
    submit_temporal_filter(*planned_.front());
    released.push_back(std::move(planned_.front()));
    planned_.pop_front();
  }
  released_ += static_cast<int64_t>(count);
  while (sources_.front()->display_index < released_ - kMaxTemporalRadius) sources_.pop_front();
  while (!scene_starts_.empty() && scene_starts_.front() < sources_.front()->display_index) scene_starts_.pop_front();
}

void Lookahead::submit_importance(size_t count) {
  std::vector<std::shared_ptr<const FrameAnalysis>> analyses;
  std::vector<Job> after;
  for (const auto& prepared : planned_) {
    analyses.push_back(prepared->analysis);
    after.push_back(prepared->ready.front());
  }
  const Frames group(planned_.begin(), planned_.begin() + static_cast<ptrdiff_t>(count));
  const Job job = scheduler_.submit({}, released_ - kAnalysisHeadStart, after, [&configuration = configuration_, analyses, group](const Task&) {
    std::vector<ImportanceMap> maps = propagate_importance(configuration.geometry(), analyses, group.size(), leaf_qp(configuration));
    for (size_t i = 0; i < group.size(); ++i) group[i]->importance = std::move(maps[i]);
  });
  for (const auto& prepared : group) prepared->ready.push_back(job);
}

void Lookahead::submit_temporal_filter(PreparedFrame& prepared) {
  const FrameHeader& header = prepared.frame.header();
  const Effort& effort = configuration_.effort;
  if (!configuration_.uses(Tool::kTemporalFilter) || !header.is_reference || header.level >= effort.temporal_levels) return;
  // Filtering pays only for a frame that several others are predicted from.
  const auto leans_on_it = [&](const std::shared_ptr<PreparedFrame>& other) {
    const FrameAnalysis& analysis = *other->analysis;
    for (int i = 0; i < analysis.searched(); ++i) {
      if (analysis.reference_index(i) == header.display_index) return true;
    }
    return false;
  };
  if (std::count_if(planned_.begin(), planned_.end(), leans_on_it) < (header.type == FrameType::kI ? 1 : 2)) return;

  const int radius = std::min<int>(effort.temporal_radius + (header.level == 0 ? KNOB(tf_extra, 0) : 0), kMaxTemporalRadius);
  int64_t first = header.display_index - radius;
  int64_t end = header.display_index + radius + 1;
  if (KNOB(tf_shift, 1) && header.display_index == 0) end = std::min(2 * radius, kMaxTemporalRadius) + 1;
  for (const int64_t start : scene_starts_) {
    if (start <= header.display_index) first = std::max(first, start);
    if (start > header.display_index) end = std::min(end, start);
  }
  std::vector<SourcePointer> neighbours = sources_between(first, end);
  std::erase(neighbours, prepared.source);
  if (neighbours.empty()) return;
  prepared.temporal_filter = std::make_unique<TemporalFilter>(configuration_, prepared.source, neighbours, header.level);
  prepared.ready.push_back(prepared.temporal_filter->submit(scheduler_, prepared.coding_index, factory_));
}

}  // namespace zoe
