#include "lab/compare/tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "lab/compare/side_effects.h"

namespace zoe {
namespace {

using Row = std::vector<TableCell>;

constexpr double kLittleOverlap = 0.5;
constexpr double kShortRunSeconds = 0.05;

template <class Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

bool has_little_overlap(const Delta& delta) { return delta.value && delta.overlap < kLittleOverlap; }

TableCell delta_cell(const Delta& delta, int decimals, std::string_view unit) {
  if (!delta.value) return {delta.problem};
  TableCell cell = signed_cell(*delta.value, decimals, unit);
  if (has_little_overlap(delta)) cell.text.insert(0, "~");
  return cell;
}

Row bd_rate_cells(const Standing& standing) {
  return {delta_cell(standing.bd_rate, 1, "%"), delta_cell(standing.bd_rate_y, 1, "%"),
          delta_cell(standing.bd_rate_ssim, 1, "%")};
}

Row quality_cells(const Sweep& sweep, const Standing& standing) {
  if (sweep.has_curves()) {
    Row cells = bd_rate_cells(standing);
    cells.push_back(delta_cell(standing.bd_psnr, 2, " dB"));
    return cells;
  }
  if (!standing.complete) return {{"failed"}, {}, {}, {}};
  return {number_cell(standing.kbps, 1), number_cell(standing.psnr, 2, " dB"), number_cell(standing.psnr_y, 2, " dB"),
          number_cell(standing.ssim, 4)};
}

Row cost_cells(const Standing& standing) {
  if (!standing.complete) return Row(7);
  return {number_cell(standing.encode_seconds, 2, " s"),
          number_cell(standing.encode_ratio, 2, "x"),
          number_cell(standing.decode_seconds, 2, " s"),
          number_cell(standing.search_points, 1),
          {standing.best ? "*" : ""},
          number_cell(standing.me_points, 1),
          number_cell(standing.mean_qp, 1)};
}

Row tool_cells(const Sweep& sweep, size_t ablation) {
  const Standing worth = standing_of(sweep, sweep.configurations[ablation].ablated_from, ablation);
  const Standing without = standing_of(sweep, ablation, ablation);
  Row cells = {{"failed"}, {}};
  if (sweep.has_curves()) {
    cells = bd_rate_cells(worth);
  } else if (worth.complete && without.complete) {
    cells = {signed_cell(100 * (worth.kbps / without.kbps - 1), 1, "%"),
             signed_cell(worth.psnr - without.psnr, 2, " dB")};
  }
  for (const std::optional<double> ratio : {worth.encode_ratio, worth.decode_ratio}) {
    cells.push_back(ratio ? signed_cell(100 * (*ratio - 1), 0, "%") : TableCell{});
  }
  return cells;
}

}  // namespace

Table standings_table(const Sweep& sweep) {
  Table table{{"configuration", "BD-rate", "luma", "SSIM", "BD-PSNR"}};
  if (!sweep.has_curves()) table.columns = {"configuration", "kbit/s", "PSNR", "luma", "SSIM"};
  append(table.columns, {"encode", "ratio", "decode", "points/block", "best", "by --me", "mean QP"});
  if (sweep.has_vmaf()) table.columns.emplace_back("VMAF");
  for (const Standing& standing : standings(sweep)) {
    Row row = {{sweep.configurations[table.rows.size()].label}};
    append(row, quality_cells(sweep, standing));
    append(row, cost_cells(standing));
    if (sweep.has_vmaf())
      row.push_back(sweep.has_curves() ? delta_cell(standing.bd_rate_vmaf, 1, "%") : number_cell(standing.vmaf, 2));
    table.rows.push_back(std::move(row));
  }
  return table;
}

std::vector<std::string> standings_notes(const Sweep& sweep) {
  const std::vector<Standing> all = standings(sweep);
  const std::string& anchor = sweep.configurations[sweep.anchor].label;
  std::vector<std::string> notes = {
      sweep.has_curves()
          ? fmt::format("BD-rate: bits against '{}' at equal PSNR (Y, U and V weighted 6:1:1). Negative is better.",
                        anchor)
          : fmt::format("At QP {} alone, so sizes are at unequal quality. PSNR weights Y, U and V 6:1:1.",
                        sweep.qps[0]),
      fmt::format("Times: {} time over all runs; the ratio is to '{}'. * No other is both smaller and faster.",
                  sweep.clock == &Timing::cpu ? "CPU" : "wall", anchor)};
  if (std::ranges::any_of(all, [](const Standing& row) { return row.search_points.has_value(); })) {
    notes.emplace_back(
        "Points: vectors tried for a 16x16 block and a reference, by all that chooses its motion and by --me alone.");
  }
  notes.push_back(
      fmt::format("Mean QP: as coded, where --qp averages {:.1f}. With adaptive-qp, blocks that no frame leans on get "
                  "about 6 more.",
                  std::reduce(sweep.qps.begin(), sweep.qps.end(), 0.0) / static_cast<double>(sweep.qps.size())));
  if (sweep.has_vmaf()) notes.emplace_back("VMAF: the NEG model, which sharpening cannot raise.");
  const auto has_grain = [](const Configuration& one) {
    return !one.peer && active_tools(one.settings).has(Tool::kFilmGrain);
  };
  if (std::ranges::any_of(sweep.configurations, has_grain))
    notes.emplace_back("Quality and pictures are those before film grain is added.");
  append(notes, side_effects(sweep.configurations));
  const auto any_delta = [&](auto test) {
    return sweep.has_curves() && std::ranges::any_of(all, [&](const Standing& row) {
             return test(row.bd_rate) || test(row.bd_rate_y) || test(row.bd_rate_ssim) || test(row.bd_psnr);
           });
  };
  if (any_delta(has_little_overlap)) notes.emplace_back("~ The curves share less than half of the anchor's range.");
  if (any_delta([](const Delta& delta) { return delta.problem == "no overlap"; })) {
    notes.emplace_back("No overlap: on some clip the two curves share no range. A wider --qp list can mend that.");
  }
  const auto runs_each = static_cast<double>(sweep.clips.size() * sweep.qps.size());
  const auto is_short = [&](const Standing& row) {
    return row.complete && std::min(row.encode_seconds, row.decode_seconds) < kShortRunSeconds * runs_each;
  };
  if (std::ranges::any_of(all, is_short)) {
    notes.push_back(fmt::format("Times of less than {} s a run are rough.", kShortRunSeconds));
  }
  return notes;
}

Table tools_table(const Sweep& sweep) {
  const bool several_bases = std::ranges::any_of(sweep.configurations, &Configuration::ablated_from);
  Table table{{"tool", "BD-rate", "luma", "SSIM", "encode time", "decode time"}};
  if (!sweep.has_curves()) table.columns = {"tool", "bitrate", "PSNR", "encode time", "decode time"};
  if (several_bases) table.columns.emplace_back("in");
  for (size_t index = 0; index < sweep.configurations.size(); ++index) {
    const Configuration& ablation = sweep.configurations[index];
    if (ablation.ablated_tool == nullptr) continue;
    Row row = {{std::string(ablation.ablated_tool->name)}};
    append(row, tool_cells(sweep, index));
    if (several_bases) row.push_back({sweep.configurations[ablation.ablated_from].label});
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table clips_table(const Sweep& sweep) {
  Table table{{"configuration"}};
  for (const SweepClip& clip : sweep.clips) table.columns.push_back(clip.name);
  for (size_t index = 0; index < sweep.configurations.size(); ++index) {
    Row row = {{sweep.configurations[index].label}};
    for (size_t clip = 0; clip < sweep.clips.size(); ++clip) {
      row.push_back(delta_cell(standing_of(sweep, index, sweep.anchor, clip).bd_rate, 1, "%"));
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

std::vector<std::string> failures(const Sweep& sweep) {
  std::vector<std::string> lines;
  for (size_t index = 0; index < sweep.results.size(); ++index) {
    if (!sweep.results[index].failed()) continue;
    const auto [clip, configuration, qp] = sweep.place_of(index);
    lines.push_back(fmt::format("'{}' failed on '{}' at QP {}: {}", configuration.label, clip.name, qp,
                                sweep.results[index].error));
  }
  return lines;
}

std::string summary_text(const Sweep& sweep) {
  std::string text = to_text(standings_table(sweep)) + '\n';
  for (const std::string& note : standings_notes(sweep)) text += note + '\n';
  if (const Table tools = tools_table(sweep); !tools.rows.empty()) {
    text += fmt::format("\n{}\n{}", kToolsNote, to_text(tools));
  }
  return text;
}

}  // namespace zoe
