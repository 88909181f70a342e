#include "lab/compare/runs_table.h"

#include <algorithm>
#include <map>

namespace zoe {
namespace {

/// The encoder's other options follow these, so that a new one moves none of them.
const std::vector<std::string> kFixedColumns = {"clip",
                                                "gop",
                                                "range",
                                                "qp",
                                                "kbps",
                                                "psnr_y",
                                                "psnr_u",
                                                "psnr_v",
                                                "psnr",
                                                "psnr_y_mean",
                                                "ssim",
                                                "bytes",
                                                "encode_seconds",
                                                "decode_seconds",
                                                "encode_cpu_seconds",
                                                "decode_cpu_seconds",
                                                "search_points",
                                                "configuration",
                                                "encoder",
                                                "peer_quality",
                                                "error"};

std::map<std::string, TableCell> cells_of(const Sweep::Place& place, const RunResult& run) {
  std::map<std::string, TableCell> cells = {{"clip", {place.clip.name}},
                                            {"qp", number_cell(place.qp, 0)},
                                            {"configuration", {place.configuration.label}},
                                            {"encoder", {encoder_name(place.configuration)}},
                                            {"error", {run.error}}};
  for (const Setting& setting : settings_of(place.configuration)) cells[setting.name] = {setting.value};
  if (const std::optional<Peer>& peer = place.configuration.peer) {
    cells["peer_quality"] = number_cell(peer->quality_at(place.qp), 0);
  }
  if (run.failed()) return cells;
  for (size_t plane = 0; plane < run.psnr.size(); ++plane) cells[kPsnrKeys.at(plane)] = number_cell(run.psnr[plane], 4);
  cells.insert({{"kbps", number_cell(place.clip.kbps(run.bytes), 3)},
                {"psnr", number_cell(run.weighted_psnr, 4)},
                {"psnr_y_mean", number_cell(run.mean_psnr_y, 4)},
                {"ssim", number_cell(run.ssim, 6)},
                {"bytes", number_cell(run.bytes, 0)},
                {"encode_seconds", number_cell(run.encode.wall, 3)},
                {"decode_seconds", number_cell(run.decode.wall, 3)},
                {"encode_cpu_seconds", number_cell(run.encode.cpu, 3)},
                {"decode_cpu_seconds", number_cell(run.decode.cpu, 3)},
                {"search_points", number_cell(run.search_points, 2)},
                {"me_points", number_cell(run.me_points, 2)},
                {"mean_qp", number_cell(run.mean_qp, 2)},
                {"vmaf", number_cell(run.vmaf, 3)}});
  return cells;
}

}  // namespace

Table runs_table(const Sweep& sweep) {
  Table table{kFixedColumns};
  for (const Setting& setting : settings_of({})) {
    if (std::ranges::count(kFixedColumns, setting.name) == 0) table.columns.push_back(setting.name);
  }
  // These came later than the options of release 1.0.0, and must not move them.
  table.columns.insert(std::ranges::find(table.columns, "cpu") + 1, {"me_points", "mean_qp", "vmaf"});
  for (size_t index = 0; index < sweep.results.size(); ++index) {
    std::map<std::string, TableCell> cells = cells_of(sweep.place_of(index), sweep.results[index]);
    std::vector<TableCell>& row = table.rows.emplace_back();
    for (const std::string& column : table.columns) row.push_back(cells[column]);
  }
  return table;
}

}  // namespace zoe
