#pragma once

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
  // The encoder's own, which a decoder need not know of.
  kImportance = 48,
  kTemporalFilter,
  kRdoq,
  kMultipleReferences,
  kSceneCut,
  kRepeatSearch,
  kAdaptivePyramid,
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

/// The tools that a sequence header may name.
ToolSet format_tools();

}  // namespace zoe
