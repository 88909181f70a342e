#pragma once

#include <algorithm>

namespace zoe {

/// A job is a grid of tasks. Each row runs from left to right.
struct JobShape {
  static constexpr int kIndependentRows = -1;

  int rows = 1;
  int columns = 1;
  /// A task waits for the one this many columns to its right in the row above.
  int lag = kIndependentRows;

  /// How many tasks of the row above must be done before the task in this column.
  int lead_for(int column) const { return lag == kIndependentRows ? 0 : std::min(column + lag + 1, columns); }
};

}  // namespace zoe
