#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>

namespace zoe {

/// What can be switched off. The format's tools come first: their values are bit positions in the sequence header.
enum class Tool : uint8_t {
  kDeblock,
  kWiener,
  kBinarySplit,
  kTernarySplit,
  kAngularIntra,
  kChromaFromLuma,
  kMerge,
  kTemporalMotion,
  kBiPrediction,
  kBiWeights,
  kWarp,
  kVectorRefinement,
  kOpticalFlow,
  kTransformSplit,
  kTransformChoice,
  kTrellisQuantiser,
  kTrainedContexts,
  kInheritedContexts,
  kAdaptiveQp,
  kBlockTree,
  kIntraPrediction,
  kLongFilters,
  kMergeList,
  kFades,
  kBlockCopy,
  kTransformSkip,
  kWedge,
  kExtraPrecision,
  kResilient,
  kFilmGrain,
  kNeuralFilter,
  kNeuralOdds,
  kRecall,
  kPalette,
  kNudge,
  // The encoder's own, which a decoder need not know of.
  kImportance = 48,
  kTemporalFilter,
  kRdoq,
  kMultipleReferences,
  kSceneCut,
  kRepeatSearch,
  kAdaptivePyramid,
  kRetarget,
  kRehearsal,
};

struct ToolInfo {
  Tool tool;
  std::string_view name;  ///< As `--disable` takes it.
  std::string_view description;
};

std::span<const ToolInfo> all_tools();

class ToolSet {
 public:
  constexpr ToolSet() = default;
  constexpr explicit ToolSet(uint64_t bits) : bits_(bits) {}
  constexpr ToolSet(std::initializer_list<Tool> tools) {
    for (const Tool tool : tools) add(tool);
  }

  constexpr bool has(Tool tool) const { return (bits_ >> static_cast<int>(tool) & 1) != 0; }
  constexpr void add(Tool tool) { bits_ |= uint64_t{1} << static_cast<int>(tool); }
  constexpr ToolSet without(ToolSet others) const { return ToolSet(bits_ & ~others.bits_); }
  constexpr ToolSet with(ToolSet others) const { return ToolSet(bits_ | others.bits_); }
  constexpr uint64_t bits() const { return bits_; }
  bool operator==(const ToolSet&) const = default;

 private:
  uint64_t bits_ = 0;
};

/// The releases that added to the format.
enum class Release : uint8_t { k1_0, k1_1 };
inline constexpr std::array<std::string_view, 2> kReleaseNames{"1.0", "1.1"};
inline constexpr Release kThisRelease = Release::k1_1;

/// The tools that a sequence header may name for a release's decoder.
ToolSet format_tools(Release release = kThisRelease);

/// The oldest release that decodes a stream with these tools.
Release release_for(ToolSet tools);

}  // namespace zoe
