#pragma once

#include "common/entropy/context_layout.h"

/// Every hint that the odds network can be given has a number. docs/format/odds.md says what each means.
namespace zoe::hints {

using contexts::Group;

inline constexpr int kFrameKinds = 26;
inline constexpr int kQpClasses = 22;
inline constexpr int kBlockKinds = 6;
inline constexpr int kDetails = 6;
inline constexpr int kDensities = 10;

// About a node of the block tree. Some have a part for each of the blocks to the left, above, and a frame earlier.
inline constexpr Group kNodeShape{0, 16 * 3};
inline constexpr Group kNodeFrame = kNodeShape.next(kFrameKinds);
inline constexpr Group kNodeQp = kNodeFrame.next(kQpClasses);
inline constexpr Group kQpOffset = kNodeQp.next(9);
inline constexpr Group kNearKind = kQpOffset.next(3 * kBlockKinds * kDetails);
inline constexpr Group kNearTraits = kNearKind.next(3 * 16);
inline constexpr Group kNearLevels = kNearTraits.next(3 * 2 * kDensities);
inline constexpr Group kNearShape = kNearLevels.next(3 * 25);
inline constexpr Group kFarKind = kNearShape.next(2 * kBlockKinds * 3);
inline constexpr Group kLastKind = kFarKind.next(kBlockKinds * kDetails);
inline constexpr Group kPlace = kLastKind.next(4 * 3);
/// Each flag of the node so far, by context and value.
inline constexpr Group kFlag = kPlace.next(2 * contexts::kFilterSource.first);

// About a transform.
inline constexpr Group kTransformShape = kFlag.next(2 * 25);
inline constexpr Group kTransformKind = kTransformShape.next(3 * kBlockKinds);
inline constexpr Group kBases = kTransformKind.next(2 * 16);
inline constexpr Group kTransformFrame = kBases.next(kFrameKinds);
inline constexpr Group kTransformQp = kTransformFrame.next(kQpClasses);
inline constexpr Group kDirection = kTransformQp.next(12);
inline constexpr Group kNearDensity = kDirection.next(3 * 2 * kDensities);
inline constexpr Group kEarlierDensity = kNearDensity.next(3 * kDensities);
inline constexpr Group kLastAcross = kEarlierDensity.next(8);
inline constexpr Group kLastDown = kLastAcross.next(8);

// About a group of coefficients, a coefficient, or its sign.
inline constexpr Group kFrequency = kLastDown.next(8 * 8);
inline constexpr Group kAdjacent = kFrequency.next(5 * 5 * 3);
inline constexpr Group kBeyond = kAdjacent.next(4 * 4 * 4);
inline constexpr Group kSurroundings = kBeyond.next(8 * 8);
inline constexpr Group kGroupSoFar = kSurroundings.next(3 * kGroupSize);
inline constexpr Group kBlueLevel = kGroupSoFar.next(5);
inline constexpr Group kSigns = kBlueLevel.next(81);
inline constexpr Group kBlueSign = kSigns.next(7 * 3);

inline constexpr int kCount = kBlueSign.first + kBlueSign.count;

}  // namespace zoe::hints

/// Flags whose contexts differ only in what the hints also tell share an answer.
namespace zoe::questions {

using contexts::Group;

inline constexpr Group kOfNode{0, contexts::kFilterSource.first};
inline constexpr Group kLastPosition = kOfNode.next(3 * 2 * contexts::kLastBins);
inline constexpr Group kGroupCoded = kLastPosition.next(contexts::kGroupCoded.count);
inline constexpr Group kEscape = kGroupCoded.next(contexts::kEscape.count);
inline constexpr Group kLevel = kEscape.next(contexts::kLevel.count / kNeighbourhoodClasses);
inline constexpr Group kSign = kLevel.next(contexts::kSign.count);

inline constexpr int kCount = kSign.first + kSign.count;

/// For each context. Those of the loop filters have none.
inline constexpr auto kOfContext = [] {
  constexpr int kSides = 5;
  std::array<uint16_t, contexts::kCount> questions{};
  const auto assign = [&](Group from, Group to, auto index_of) {
    for (int i = 0; i < from.count; ++i) questions[from[i]] = static_cast<uint16_t>(to[index_of(i)]);
  };
  const auto same = [](int i) { return i; };
  assign(kOfNode, kOfNode, same);
  assign(contexts::kLastPosition, kLastPosition,
         [](int i) { return i / (kSides * contexts::kLastBins) * contexts::kLastBins + i % contexts::kLastBins; });
  assign(contexts::kGroupCoded, kGroupCoded, same);
  assign(contexts::kEscape, kEscape, same);
  assign(contexts::kLevel, kLevel, [](int i) { return i / kNeighbourhoodClasses; });
  assign(contexts::kSign, kSign, same);
  return questions;
}();

}  // namespace zoe::questions
