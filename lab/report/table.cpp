#include "lab/report/table.h"

#include <fmt/format.h>

#include <algorithm>

#include "lab/report/text.h"

namespace zoe {
namespace {

bool is_numeric(const Table& table, size_t column) {
  return std::ranges::any_of(table.rows,
                             [&](const std::vector<TableCell>& row) { return row[column].value.has_value(); });
}

std::vector<std::vector<TableCell>> rows_with_head(const Table& table) {
  std::vector<std::vector<TableCell>> rows(1);
  for (const std::string& column : table.columns) rows[0].push_back({column});
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());
  return rows;
}

}  // namespace

TableCell number_cell(std::optional<double> value, int decimals, std::string_view unit) {
  return {value ? fmt::format("{:.{}f}{}", *value, decimals, unit) : "", value};
}

TableCell signed_cell(double value, int decimals, std::string_view unit) {
  return {fmt::format("{:+.{}f}{}", value, decimals, unit), value};
}

Markup to_html(const Table& table) {
  std::vector<std::string_view> classes;
  Markup head;
  for (size_t column = 0; column < table.columns.size(); ++column) {
    classes.emplace_back(is_numeric(table, column) ? "number" : "");
    head += element("th", {{"class", classes[column]}}, element("button", {}, table.columns[column]));
  }
  Markup body;
  for (const std::vector<TableCell>& row : table.rows) {
    Markup cells;
    for (size_t column = 0; column < row.size(); ++column) {
      const TableCell& cell = row[column];
      const std::string value = cell.value ? fmt::format("{:.9g}", *cell.value) : "";
      cells += element("td", {{"class", classes[column]}, {"data-value", value}}, cell.text);
    }
    body += element("tr", {}, cells);
  }
  const Markup parts = element("thead", {}, element("tr", {}, head)) + element("tbody", {}, body);
  return element("div", {{"class", "table"}}, element("table", {{"class", "sortable"}}, parts));
}

std::string to_text(const Table& table) {
  const std::vector<std::vector<TableCell>> rows = rows_with_head(table);
  std::vector<std::string> lines(rows.size());
  for (size_t column = 0; column < table.columns.size(); ++column) {
    int width = 0;
    for (const auto& row : rows) width = std::max(width, character_count(valid_text(row[column].text)));
    const bool to_the_right = is_numeric(table, column);
    for (size_t row = 0; row < rows.size(); ++row) {
      const std::string text = valid_text(rows[row][column].text);
      const std::string padding(static_cast<size_t>(width - character_count(text)), ' ');
      lines[row] += (to_the_right ? padding + text : text + padding) + "  ";
    }
  }
  std::string result;
  for (const std::string& line : lines) result += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  return result;
}

std::string to_csv(const Table& table) {
  std::string result;
  for (const std::vector<TableCell>& row : rows_with_head(table)) {
    for (size_t column = 0; column < row.size(); ++column) {
      result += row[column].value ? row[column].text : csv_field(row[column].text);
      result += column + 1 < row.size() ? ',' : '\n';
    }
  }
  return result;
}

}  // namespace zoe
