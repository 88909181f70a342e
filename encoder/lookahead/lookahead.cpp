#include "encoder/lookahead/lookahead.h"

#include "encoder/lookahead/fade_detection.h"
#include "encoder/lookahead/recall.h"
#include "encoder/lookahead/scene_cuts.h"

namespace zoe {
namespace {

constexpr int kMaxTemporalRadius = kMaxTemporalNeighbours / 2;
/// With fewer neighbours, so much grain would be left that it would be coded.
constexpr int kGrainRadius = 3;
/// Analysis goes before any encoding, which would otherwise run dry waiting for it.
constexpr int64_t kAnalysisHeadStart = 1 << 20;

/// How far a frame lies from its nearest reference. About one frame in that many lies as far.
int spacing_of(const SourceFrame& source, const std::vector<SourcePointer>& references) {
  int64_t spacing = kMaxReorder;
  for (const SourcePointer& reference : references)
    spacing = std::min(spacing, std::abs(reference->display_index - source.display_index));
  return static_cast<int>(spacing);
}

NetworkSize network_for(const EncoderConfiguration& configuration, const FrameHeader& header, int spacing) {
  if (!configuration.uses(Tool::kNeuralFilter) || !header.is_reference) return NetworkSize::kNone;
  if (configuration.settings.neural_observer) return NetworkSize::kLarge;
  if (spacing >= configuration.effort.large_network) return NetworkSize::kLarge;
  return spacing >= configuration.effort.small_network ? NetworkSize::kSmall : NetworkSize::kNone;
}

}  // namespace

Lookahead::Lookahead(const EncoderConfiguration& configuration, Scheduler& scheduler, QpGuess guess)
    : configuration_(configuration),
      scheduler_(scheduler),
      factory_(configuration.geometry(), configuration.settings.cpu),
      planner_(configuration),
      weigher_(configuration, std::move(guess)) {}

int Lookahead::depth() const { return planner_.longest_group() + planner_.frames_ahead() + kSceneCutReach; }

Lookahead::Frames Lookahead::add(std::shared_ptr<Picture> picture, double seconds) {
  sources_.push_back(factory_.make(std::move(picture), seconds));
  ++added_;
  if (configuration_.settings.low_delay || added_ - typed_ >= kSceneCutReach) plan_next_frame();
  Frames released;
  while (!group_sizes_.empty() && planned_.size() >= group_sizes_.front() + planner_.frames_ahead())
    release_group(released);
  return released;
}

Lookahead::Frames Lookahead::finish() {
  finished_ = true;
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
                            is_scene_cut(sources_between(index - kSceneCutReach, index),
                                         sources_between(index, index + kSceneCutReach), configuration_.settings.cpu);
  Cut cut = Cut::kNone;
  if (starts_scene) {
    scene_starts_.push_back(index);
    // A key frame would forget what may come back.
    const bool is_within_screen = source_at(index)->screen.is_screen() && source_at(index - 1)->screen.is_screen();
    cut = is_within_screen && configuration_.uses(Tool::kRecall) ? Cut::kWithinScreen : Cut::kNewScene;
  }
  analyse(planner_.add(cut, [&](int64_t earlier) {
    return novelty(*source_at(index), *source_at(earlier), configuration_.settings.cpu);
  }));
}

void Lookahead::analyse(const std::vector<FrameGroup>& groups) {
  for (const FrameGroup& group : groups) {
    group_sizes_.push_back(group.size());
    for (FrameHeader header : group) {
      header.gap = static_cast<int>(std::abs(header.display_index - frame_tracker_.anchor()));
      const SourcePointer source = source_at(header.display_index);
      if (configuration_.uses(Tool::kRecall) && header.type == FrameType::kP && source->screen.is_screen())
        plan_recall(*source, source_tracker_, configuration_.settings.cpu, header);
      std::vector<SourcePointer> references;
      for (const auto& entry : source_tracker_.add(header, source).references) references.push_back(entry.handle);
      describe(*source, references, header);
      auto prepared = std::make_shared<PreparedFrame>(configuration_.sequence, header, frame_tracker_);
      prepared->coding_index = released_ + static_cast<int64_t>(planned_.size());
      prepared->source = source;
      prepared->analysis = std::make_shared<FrameAnalysis>(configuration_, header, source, references);
      prepared->analysed = prepared->analysis->submit(scheduler_, prepared->coding_index - kAnalysisHeadStart);
      planned_.push_back(std::move(prepared));
    }
  }
}

void Lookahead::describe(const SourceFrame& source, const std::vector<SourcePointer>& references,
                         FrameHeader& header) const {
  header.screen_content = source.screen.is_screen();
  if (source.screen.has_video()) header.network = network_for(configuration_, header, spacing_of(source, references));
  if (!configuration_.uses(Tool::kFades)) return;
  for (size_t i = 0; i < std::min(references.size(), header.fades.size()); ++i)
    header.fades[i] = detect_fade(source, *references[i], configuration_.settings.cpu);
}

void Lookahead::release_group(Frames& released) {
  const size_t count = group_sizes_.front();
  group_sizes_.pop_front();
  submit_weighing(count);
  for (size_t i = 0; i < count; ++i) {
    submit_temporal_filter(*planned_.front());
    share_noise(*planned_.front());
    released.push_back(std::move(planned_.front()));
    planned_.pop_front();
  }
  released_ += static_cast<int64_t>(count);
  while (sources_.front()->display_index < released_ - kMaxTemporalRadius) sources_.pop_front();
  while (!scene_starts_.empty() && scene_starts_.front() < sources_.front()->display_index) scene_starts_.pop_front();
}

void Lookahead::submit_weighing(size_t count) {
  std::vector<Weigher::Seen> view;
  std::vector<Job> after{last_weighing_};
  for (const auto& prepared : planned_) {
    // Packets are taken in coding order at the pace at which frames are shown.
    view.push_back({prepared->analysis, source_at(prepared->coding_index)->seconds});
    after.push_back(prepared->analysed);
  }
  const Frames group(planned_.begin(), planned_.begin() + static_cast<ptrdiff_t>(count));
  last_weighing_ = scheduler_.submit(
      {}, released_ - kAnalysisHeadStart, after,
      [this, view, reaches_end = finished_, group](const Task&) { weigher_.weigh(view, reaches_end, group); });
  for (const auto& prepared : group) prepared->weighed = last_weighing_;
}

void Lookahead::share_noise(PreparedFrame& prepared) {
  if (prepared.temporal_filter || prepared.frame.is_intra()) {
    last_noise_ = prepared.temporal_filter ? prepared.temporal_filter->noise() : nullptr;
    last_filtering_ = prepared.aimed;
  }
  prepared.noise = last_noise_;
  prepared.aimed = last_filtering_;
}

bool Lookahead::gains_from_filtering(const Frame& frame) const {
  const FrameHeader& header = frame.header();
  if (!configuration_.uses(Tool::kTemporalFilter) || !header.is_reference) return false;
  if (header.type == FrameType::kB && frame.distance(1) < configuration_.effort.temporal_spacing) return false;
  // Filtering pays only for a frame that several others are predicted from.
  const auto leans_on_it = [&](const std::shared_ptr<PreparedFrame>& other) {
    const FrameAnalysis& analysis = *other->analysis;
    for (int i = 0; i < analysis.searched(); ++i) {
      if (analysis.reference_index(i) == header.display_index) return true;
    }
    return false;
  };
  return std::count_if(planned_.begin(), planned_.end(), leans_on_it) >= (header.type == FrameType::kI ? 1 : 2);
}

void Lookahead::submit_temporal_filter(PreparedFrame& prepared) {
  const FrameHeader& header = prepared.frame.header();
  const bool removes_grain = configuration_.uses(Tool::kFilmGrain);
  if (!prepared.source->screen.has_video() || !(removes_grain || gains_from_filtering(prepared.frame))) return;

  int64_t first = header.display_index - kMaxTemporalRadius;
  int64_t end = header.display_index + kMaxTemporalRadius + 1;
  for (const int64_t start : scene_starts_) {
    if (start <= header.display_index) first = std::max(first, start);
    if (start > header.display_index) end = std::min(end, start);
  }
  std::vector<SourcePointer> neighbours = sources_between(first, end);
  std::erase(neighbours, prepared.source);
  // At the start or end of a scene, frames further off on one side make up for those missing on the other.
  const auto distance = [&](const SourcePointer& other) {
    return std::abs(other->display_index - header.display_index);
  };
  std::stable_sort(neighbours.begin(), neighbours.end(),
                   [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  const int radius = std::max(configuration_.effort.temporal_radius, removes_grain ? kGrainRadius : 0);
  neighbours.resize(std::min<size_t>(neighbours.size(), 2 * radius));
  if (neighbours.empty()) return;
  prepared.temporal_filter =
      std::make_unique<TemporalFilter>(configuration_, prepared.source, neighbours, header.level, prepared.importance);
  prepared.aimed = prepared.temporal_filter->submit(scheduler_, prepared.coding_index, factory_, prepared.weighed,
                                                    prepared.nominal_qp);
}

}  // namespace zoe
