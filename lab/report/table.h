#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lab/report/markup.h"

namespace zoe {

struct TableCell {
  std::string text;
  std::optional<double> value{};  ///< Set for a number, which is aligned to the right and sorted by size.
};

/// Empty if there is no value.
TableCell number_cell(std::optional<double> value, int decimals, std::string_view unit = "");
/// The same with a plus sign, for differences.
TableCell signed_cell(double value, int decimals, std::string_view unit = "");

struct Table {
  std::vector<std::string> columns;
  std::vector<std::vector<TableCell>> rows{};  ///< Each with a cell for every column.
};

/// A click on a column's head sorts by it.
Markup to_html(const Table& table);

/// Aligned columns for a terminal.
std::string to_text(const Table& table);

std::string to_csv(const Table& table);

}  // namespace zoe
