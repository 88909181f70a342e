#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "common/dsp/transform.h"
#include "common/entropy/hint_layout.h"

namespace zoe {

/// Finds the hints about the coefficients of a transform, from the levels that are coded before them.
class LevelHints {
 public:
  /// `follows_blue` is for Cr where Cb has levels.
  void begin(int plane, Size frequencies, bool follows_blue) {
    grid_ = &grids_[plane == 1 ? 1 : 0];
    follows_blue_ = follows_blue;
    for (auto* plane_of_grid : {&grid_->magnitudes, &grid_->signs})
      std::memset(plane_of_grid->data(), 0, size_t{kStride} * (1 + frequencies.height + kReach));
    activity_ = 0;
    agreement_ = 0;
  }

  /// From 0 to 7, by about half an octave.
  static int class_of(int coordinate) { return kClasses[coordinate]; }

  static int frequency(ScanPoint point) { return hints::kFrequency[class_of(point.x) * 8 + class_of(point.y)]; }

  /// `is_flagged` if the group is known to have a level.
  void begin_group(bool is_flagged) { group_state_ = is_flagged ? 2 : 1; }

  int group_activity() const { return hints::kSurroundings[activity_class()]; }

  template <class Mind>
  [[gnu::always_inline]] void consider_level(Mind& mind, ScanPoint point, int rank) const {
    const uint8_t* const at = &grid_->magnitudes[index(point)];
    const auto level = [at](int x, int y, int most = 255) { return std::min<int>(at[y * kStride + x], most); };
    const int ring = level(3, 0) + level(0, 3) + level(2, 1) + level(1, 2) + level(2, 2);
    mind.consider(frequency(point), hints::kAdjacent[(level(1, 0, 4) * 5 + level(0, 1, 4)) * 3 + level(1, 1, 2)],
                  hints::kBeyond[(level(2, 0, 3) * 4 + level(0, 2, 3)) * 4 + std::min(level(1, -1) + level(-1, 1), 3)],
                  hints::kSurroundings[class_of(std::min(ring, 31)) * 8 + activity_class()],
                  hints::kGroupSoFar[group_state_ * kGroupSize + rank % kGroupSize],
                  hints::kBlueLevel[follows_blue_ ? 1 + std::min<int>(grids_[1].magnitudes[index(point)], 3) : 0]);
  }

  /// Returns the context of the sign.
  template <class Mind>
  int consider_sign(Mind& mind, ScanPoint point, int level) const {
    const uint8_t* const at = &grid_->signs[index(point)];
    const int blue_sign = follows_blue_ ? grids_[1].signs[index(point)] : 0;
    const int blue =
        blue_sign == 0 ? 0 : 3 * (blue_sign - 1) + std::min({level, int{grids_[1].magnitudes[index(point)]}, 3});
    mind.consider(frequency(point), hints::kSigns[at[1] * 27 + at[kStride] * 9 + at[2] * 3 + at[2 * kStride]],
                  hints::kBlueSign[blue * 3 + std::clamp(agreement_, -1, 1) + 1]);
    return contexts::kSign[blue_sign];
  }

  void note_zero() { activity_ -= activity_ >> 3; }

  void note_level(ScanPoint point, int level, bool is_negative) {
    const int capped = std::min(level, 15);
    const uint8_t sign = is_negative ? 2 : 1;
    grid_->magnitudes[index(point)] = static_cast<uint8_t>(capped);
    grid_->signs[index(point)] = sign;
    if (follows_blue_ && grids_[1].signs[index(point)] != 0)
      agreement_ += grids_[1].signs[index(point)] == sign ? 1 : -1;
    activity_ += 32 * capped - (activity_ >> 3);
    group_state_ = 0;
  }

 private:
  static constexpr int kReach = 3;
  static constexpr int kStride = kMaxFrequencies + 1 + kReach;
  static constexpr std::array<uint8_t, 32> kClasses{0, 1, 2, 3, 4, 4, 5, 5, 6, 6, 6, 6, 6, 6, 7, 7,
                                                    7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7};

  struct Grid {
    std::array<uint8_t, size_t{kStride} * kStride> magnitudes;
    std::array<uint8_t, size_t{kStride} * kStride> signs;  ///< 1 for plus and 2 for minus.
  };

  static int index(ScanPoint point) { return (point.y + 1) * kStride + point.x + 1; }
  int activity_class() const { return class_of(std::min(activity_ >> 5, 31)); }

  std::array<Grid, 2> grids_;  ///< The second is Cb's.
  Grid* grid_ = nullptr;
  bool follows_blue_ = false;
  int group_state_ = 0;
  int activity_ = 0;   ///< A fading sum of the last levels.
  int agreement_ = 0;  ///< Of Cr's signs with Cb's.
};

}  // namespace zoe
