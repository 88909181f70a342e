#pragma once

#include <cassert>

#include "common/dsp/quantise.h"

/// Every adaptive probability has a number. Here are the ranges of numbers that each syntax element uses.
namespace zoe::contexts {

struct Group {
  int first;
  int count;

  constexpr int operator[](int index) const {
    assert(index >= 0 && index < count);
    return first + index;
  }
  /// One of the consecutive parts of `size` contexts.
  constexpr Group part(int index, int size) const { return {(*this)[index * size], size}; }
  constexpr Group next(int size) const { return {first + count, size}; }
};

// The block tree.
inline constexpr Group kSplit{0, 18};
inline constexpr Group kQuadSplit = kSplit.next(9);
inline constexpr Group kVerticalSplit = kQuadSplit.next(5);
inline constexpr Group kTernarySplit = kVerticalSplit.next(4);

// How a block is predicted.
inline constexpr Group kSkip = kTernarySplit.next(12);
inline constexpr Group kIntra = kSkip.next(6);
inline constexpr Group kMerge = kIntra.next(4);
inline constexpr Group kCopy = kMerge.next(3);
inline constexpr Group kLikelyMode = kCopy.next(2);
inline constexpr Group kLikelyModeIndex = kLikelyMode.next(15);
inline constexpr Group kChromaFromLuma = kLikelyModeIndex.next(3);
inline constexpr Group kChromaFromLumaEdge = kChromaFromLuma.next(2);
inline constexpr Group kChromaMode = kChromaFromLumaEdge.next(4);

// Motion.
inline constexpr Group kWarp = kChromaMode.next(12);
inline constexpr Group kMergeIndex = kWarp.next(14);
inline constexpr Group kWarpIndex = kMergeIndex.next(3);
inline constexpr Group kWedge = kWarpIndex.next(8);
inline constexpr Group kWedgeIndex = kWedge.next(6);
inline constexpr Group kBi = kWedgeIndex.next(4);
inline constexpr Group kReference = kBi.next(15);
inline constexpr Group kBiWeight = kReference.next(4);
inline constexpr Group kVectorPredictor = kBiWeight.next(1);
inline constexpr Group kCopyPredictor = kVectorPredictor.next(3);
inline constexpr Group kVectorIsZero = kCopyPredictor.next(4);
inline constexpr Group kVectorComponent = kVectorIsZero.next(4);
inline constexpr Group kVectorMagnitude = kVectorComponent.next(32);
inline constexpr Group kWarpShears = kVectorMagnitude.next(1);
inline constexpr Group kWarpMagnitude = kWarpShears.next(5);

// Which residuals a block has.
inline constexpr Group kHasResidual = kWarpMagnitude.next(5);
inline constexpr Group kLumaSplit = kHasResidual.next(15);
inline constexpr Group kLumaCoded = kLumaSplit.next(12);
inline constexpr Group kChromaCoded = kLumaCoded.next(18);
inline constexpr Group kTransform = kChromaCoded.next(16);
inline constexpr Group kTransformSkip = kTransform.next(4);
inline constexpr Group kQpChange = kTransformSkip.next(4);

// The loop filter.
inline constexpr Group kFilterSource = kQpChange.next(6);
inline constexpr Group kFilterWeight = kFilterSource.next(18);
inline constexpr Group kFilterClass = kFilterWeight.next(2);
inline constexpr Group kFilterOn = kFilterClass.next(9);

// Levels.
inline constexpr int kLastBins = 9;
inline constexpr int kLevelSets = 17;
/// In each set, by neighbourhood class: above 0 and above 1 for each quantiser, then above 2 and above 3.
inline constexpr int kLevelSetSize = 6 * kNeighbourhoodClasses;
inline constexpr Group kLastPosition = kFilterOn.next(3 * 2 * 5 * kLastBins);
inline constexpr Group kGroupCoded = kLastPosition.next(18);
inline constexpr Group kEscape = kGroupCoded.next(15);
inline constexpr Group kLevel = kEscape.next(kLevelSets * kLevelSetSize);

// A lossless stream has no levels of that kind, and uses their contexts for its own.
inline constexpr int kLosslessClasses = 20;
inline constexpr int kLosslessSetSize = 9;
inline constexpr Group kLossless{kLevel.first, 2 * kLosslessClasses* kLosslessSetSize};

// The neural loop filter.
inline constexpr Group kNeuralChoice = kLevel.next(24);

// With the odds network, the sign of a level: by that of Cb's level in the same place.
inline constexpr Group kSign = kNeuralChoice.next(3);

// Palettes.
inline constexpr Group kPalette = kSign.next(3);
inline constexpr Group kPaletteSize = kPalette.next(6);
inline constexpr Group kShadeStep = kPaletteSize.next(4);
inline constexpr Group kShadeIndex = kShadeStep.next(20 * 2 * 2);

// Nudges.
inline constexpr Group kNudge = kShadeIndex.next(8);
inline constexpr Group kNudgeComponent = kNudge.next(2);
inline constexpr Group kNudgeMagnitude = kNudgeComponent.next(4);

inline constexpr int kCount = kNudgeMagnitude.first + kNudgeMagnitude.count;

}  // namespace zoe::contexts
