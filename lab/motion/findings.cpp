#include "lab/motion/findings.h"

#include <fmt/format.h>

#include <algorithm>

#include "lab/motion/gallery.h"
#include "lab/report/factor_styles.h"
#include "lab/report/page.h"
#include "lab/report/plot.h"
#include "lab/report/table.h"

namespace zoe::motion {
namespace {

constexpr std::string_view kColumnsNote =
    "PSNR is that of the luma prediction. Entropies are in bits: for a sample of the residual, for a vector, and for "
    "both together for each sample. \"best\" is the share of blocks that matched as well as in the full search.";

Table readable_table(const Experiment& experiment) {
  Table table{{"search", "range", "block", "PSNR", "residual", "vectors", "total", "points/block", "ms/frame", "best"}};
  for (const Tally& tally : experiment.tallies()) {
    table.rows.push_back({{method_name(tally.search().method)},
                          number_cell(tally.search().range, 0),
                          number_cell(tally.search().block, 0),
                          number_cell(tally.psnr(), 2, " dB"),
                          number_cell(tally.residual_entropy(), 3),
                          number_cell(tally.vector_entropy(), 2),
                          number_cell(tally.bits_per_sample(), 3),
                          number_cell(tally.points_per_block(), 1),
                          number_cell(1000 * tally.seconds() / static_cast<double>(experiment.frames() - 1), 3),
                          number_cell(100 * tally.found_best(), 1, "%")});
  }
  return table;
}

Table csv_table(const Experiment& experiment) {
  Table table{{"me", "range", "block", "psnr_y", "residual_entropy", "vector_entropy", "bits_per_sample",
               "points_per_block", "seconds", "found_best", "predicted_frames"}};
  for (const Tally& tally : experiment.tallies()) {
    table.rows.push_back({{method_name(tally.search().method)},
                          number_cell(tally.search().range, 0),
                          number_cell(tally.search().block, 0),
                          number_cell(tally.psnr(), 4),
                          number_cell(tally.residual_entropy(), 4),
                          number_cell(tally.vector_entropy(), 4),
                          number_cell(tally.bits_per_sample(), 4),
                          number_cell(tally.points_per_block(), 2),
                          number_cell(tally.seconds(), 6),
                          number_cell(tally.found_best(), 4),
                          number_cell(experiment.frames() - 1, 0)});
  }
  return table;
}

/// A curve for each method and block size, through the ranges.
Plot curves(const Experiment& experiment, Plot plot, PlotPoint (*point_of)(const Tally&)) {
  std::vector<FactorLevels> levels;
  for (const SearchMethod method : experiment.plan().methods) {
    for (const int block : experiment.plan().blocks) {
      levels.push_back({method_name(method), std::to_string(block)});
      Series series{fmt::format("{0} {1}x{1}", method_name(method), block)};
      for (const Tally& tally : experiment.tallies()) {
        if (tally.search().method != method || tally.search().block != block) continue;
        series.points.push_back(point_of(tally));
        series.points.back().tooltip = fmt::format("{}\n{:.2f} dB, {:.1f} points a block", tally.search().label(),
                                                   tally.psnr(), tally.points_per_block());
      }
      std::ranges::sort(series.points, {}, &PlotPoint::x);
      plot.series.push_back(std::move(series));
    }
  }
  const std::vector<Style> styles = factor_styles(levels);
  for (size_t index = 0; index < styles.size(); ++index) plot.series[index].style = styles[index];
  return plot;
}

Markup plots(const Experiment& experiment) {
  const Axis psnr{"PSNR of the prediction (dB)"};
  const Axis range{.label = "Search range (pixels)", .whole_numbers = true};
  const Axis effort{.label = "Search points (per block)", .logarithmic = true};
  const auto by_range = [](const Tally& tally) { return PlotPoint{1.0 * tally.search().range, tally.psnr()}; };
  const auto by_effort = [](const Tally& tally) { return PlotPoint{tally.points_per_block(), tally.psnr()}; };
  return side_by_side(figure(draw(curves(experiment, {"Prediction against search range", range, psnr}, by_range))) +
                      figure(draw(curves(experiment, {"Prediction against effort", effort, psnr}, by_effort))));
}

}  // namespace

textbook::Findings findings_of(const Experiment& experiment, std::string_view clip, const VideoFormat& format) {
  const Markup pictures = gallery(experiment, format);
  const Geometry& geometry = format.geometry;
  std::string about = fmt::format(
      "Used {} frames of {}x{}, luma only, {} bits a sample. With no motion compensation, the PSNR is {:.2f} dB and "
      "the residual has {:.3f} bits a sample.",
      experiment.frames(), geometry.width, geometry.height, geometry.bit_depth, experiment.without_motion().psnr(),
      experiment.without_motion().residual_entropy());
  if (experiment.shown_frame() != experiment.plan().shown_frame) {
    about += fmt::format(" There is no frame {}, so the report draws the last.", experiment.plan().shown_frame);
  }
  const Table table = readable_table(experiment);
  const Page page{fmt::format("Motion searches on {}", clip), paragraph(about) + to_html(table) +
                                                                  element("p", {{"class", "note"}}, kColumnsNote) +
                                                                  plots(experiment) + pictures};
  return {fmt::format("{}\n\n{}\n{}\n", about, to_text(table), kColumnsNote),
          {{"results.csv", to_csv(csv_table(experiment))}, {"report.html", to_html(page)}}};
}

}  // namespace zoe::motion
