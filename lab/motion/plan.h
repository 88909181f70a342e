#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "encoder/setup/settings.h"

namespace zoe::motion {

inline constexpr int kLargestRange = 256;

/// One combination of the experiment.
struct Search {
  SearchMethod method = SearchMethod::kFull;
  int range = 0;
  int block = 16;  ///< The side of the square blocks.

  /// Such as "diamond, range 8, block 16".
  std::string label() const;
};

struct PixelPosition {
  int x = 0;
  int y = 0;
};

/// What the user wants measured and drawn.
struct Plan {
  std::vector<SearchMethod> methods = {SearchMethod::kFull, SearchMethod::kThreeStep, SearchMethod::kDiamond,
                                       SearchMethod::kHexagon, SearchMethod::kHierarchical};
  std::vector<int> ranges = {7, 15};
  std::vector<int> blocks = {16};
  int64_t shown_frame = 1;
  std::optional<PixelPosition> shown_pixel{};  ///< In the block whose cost surface is drawn.

  /// Every combination. The methods vary fastest, then the ranges.
  std::vector<Search> searches() const;
};

std::string method_name(SearchMethod method);

/// These throw UsageError for a value that the experiment does not take.
SearchMethod parse_method(std::string_view text);
int parse_range(std::string_view text);
int parse_block(std::string_view text);

}  // namespace zoe::motion
