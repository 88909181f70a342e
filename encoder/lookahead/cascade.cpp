#include "encoder/lookahead/cascade.h"

#include <bit>

#include "common/portable_math.h"

namespace zoe {
namespace {

constexpr int kCascadeLayers = 4;
/// By layer: for how many frames an error counts if nothing replaces it.
constexpr std::array<float, kCascadeLayers> kLifetimes{6.5F, 3, 2, 1.3F};
constexpr float kLeastImportance = 1.4F;
constexpr float kKeyFrameImportance = 7.5F;
/// What appears on a screen mostly stays, and is best coded once and well.
constexpr float kScreenImportance = 4;
/// Whether a block's error is replaced is decided in the fine frames, so it is judged at about their importance.
constexpr float kJudgingImportance = 6;
/// What a gradual refresh codes anew lasts like the finest frames.
constexpr float kRefreshSurvival = 1 - 1 / kLifetimes[0];
constexpr float kPersistenceMemory = 0.4F;

int blocks_in(int vector_component) {
  constexpr int kBlockBits = kVectorBits + log2_of(kSearchBlockSize);
  return (vector_component + (1 << kBlockBits) / 2) >> kBlockBits;
}

}  // namespace

bool has_cascade(const EncoderConfiguration& configuration) {
  return configuration.settings.low_delay && configuration.uses(Tool::kImportance);
}

int cascade_layer(int64_t frames_since_key) {
  return std::max(kCascadeLayers - 1 - std::countr_zero(static_cast<uint64_t>(frames_since_key)), 0);
}

int distance_to_fine_frame(int64_t frames_since_key) {
  return static_cast<int>((frames_since_key - 1) % kFineFramePeriod) + 1;
}

ImportanceMap Cascade::weigh_next(const Geometry& geometry, const FrameAnalysis& frame, double qp) {
  if (frame.searched() == 0) {
    *this = {};
    return ImportanceMap(geometry, frame.header().screen_content ? kScreenImportance : kKeyFrameImportance);
  }
  const auto step = static_cast<float>(portable_exp2((qp - 4) / 6));
  const float survival = 1 - 1 / kLifetimes[cascade_layer(++frames_since_key_)];
  BlockMap<float> persistence(geometry);
  ImportanceMap importance(geometry);
  for (int row = 0; row < importance.rows(); ++row) {
    for (int column = 0; column < importance.columns(); ++column) {
      float share = inherited_share(frame.costs().at(column, row), step, kJudgingImportance, frame.noisiness());
      if (!persistence_.empty()) {
        const MotionVector vector = frame.field(0).at(column, row);
        const float earlier = persistence_.nearest(column + blocks_in(vector.x), row + blocks_in(vector.y));
        share += kPersistenceMemory * (earlier - share);
      }
      persistence.at(column, row) = share;
      importance.at(column, row) = kLeastImportance / (1 - share * survival);
      if (frame.is_refreshed(column, row))
        importance.at(column, row) = kLeastImportance / (1 - share * kRefreshSurvival);
    }
  }
  persistence_ = std::move(persistence);
  return frame.header().screen_content ? ImportanceMap(geometry, kScreenImportance) : importance;
}

void Cascade::amend(FrameForecast& forecast) const {
  if (frames_since_key_ == 0) return;
  constexpr std::array<Role, kCascadeLayers> kRoleOfLayer{Role::kAnchor, Role::kAnchor, Role::kReference, Role::kLeaf};
  // A fine frame also codes what the coarse ones before it left out.
  constexpr std::array<double, kCascadeLayers> kArrears{2, 1.7, 1.2, 1};
  const int layer = cascade_layer(frames_since_key_);
  forecast.role = kRoleOfLayer[layer];
  forecast.novel = forecast.novel * kArrears[layer];
}

}  // namespace zoe
