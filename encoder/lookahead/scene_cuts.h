#pragma once

#include <span>

#include "encoder/setup/source_frame.h"

namespace zoe {

/// Frames on each side of a cut that are looked at. A change that is undone within them is a flash, not a cut.
inline constexpr int kSceneCutReach = 3;

/// The share of a picture's texture, from 0 to 1, that is not found in another, whatever their brightness and contrast.
double novelty(const SourceFrame& frame, const SourceFrame& other, CpuLevel cpu);

/// Whether a new scene starts with `after`'s first frame. Both are in display order and not empty.
bool is_scene_cut(std::span<const SourcePointer> before, std::span<const SourcePointer> after, CpuLevel cpu);

}  // namespace zoe
