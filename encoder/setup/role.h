#pragma once

#include <cstdint>

namespace zoe {

/// How much leans on a frame, from most to least. Anchors are P frames or, in low delay, the fine ones among them.
enum class Role : uint8_t { kKey, kAnchor, kReference, kLeaf };
inline constexpr int kRoles = 4;

}  // namespace zoe
