#include "lab/textbook/study/lossless_report.h"

#include <fmt/format.h>

#include <cstdlib>

#include "lab/report/page.h"
#include "lab/report/plot.h"
#include "lab/report/table.h"

namespace zoe::textbook {
namespace {

class LosslessReport {
 public:
  LosslessReport(const Footage& footage, std::span<const LosslessRow> rows)
      : shape_(footage.luma.shape()), samples_(static_cast<double>(shape_.samples())), rows_(rows) {}

  /// Coders down, sources across.
  Table overview(std::span<const LosslessRow> rows) const {
    Table table{{"bits a sample"}, {{{"(entropy)"}}}};
    for (const Coder* coder : all_coders()) table.rows.push_back({{std::string(coder->name)}});
    for (const LosslessRow& row : rows) {
      table.columns.push_back(row.name);
      table.rows[0].push_back(number_cell(entropy_of(row), 3));
      for (size_t i = 0; i < row.cells.size(); ++i) table.rows[i + 1].push_back(number_cell(rate_of(row.cells[i]), 3));
    }
    return table;
  }

  /// A line for each coder.
  Table details(const LosslessRow& row) const {
    Table table{{"coder", "bytes", "bits a sample", "entropy", "redundancy", "ratio", "encode (M/s)", "decode (M/s)"}};
    for (const LosslessCell& cell : row.cells) {
      const double rate = rate_of(cell);
      table.rows.push_back({{std::string(cell.coder->name)},
                            number_cell(static_cast<double>(cell.bytes), 0),
                            number_cell(rate, 4),
                            number_cell(entropy_of(row), 4),
                            number_cell(rate - entropy_of(row), 4),
                            number_cell(shape_.bits / rate, 3),
                            number_cell(speed_of(cell.encode_seconds), 1),
                            number_cell(speed_of(cell.decode_seconds), 1)});
    }
    return table;
  }

  /// The details of all sources, with column names for programs.
  Table all_details() const {
    Table table{{"predictor", "coder", "bytes", "bits_per_sample", "entropy", "redundancy", "ratio",
                 "encode_msamples_per_s", "decode_msamples_per_s", "frames", "samples"}};
    for (const LosslessRow& row : rows_) {
      for (std::vector<TableCell>& cells : details(row).rows) {
        cells.insert(cells.begin(), TableCell{row.name});
        cells.insert(cells.end(), {number_cell(shape_.frames, 0), number_cell(samples_, 0)});
        table.rows.push_back(cells);
      }
    }
    return table;
  }

  const LosslessRow& best_row() const {
    return *std::ranges::min_element(rows_, {}, [](const LosslessRow& row) { return best_cell(row).bytes; });
  }

  std::string verdict() const {
    const LosslessCell& cell = best_cell(best_row());
    return fmt::format("Smallest: {} with {}, at {:.3f} bits a sample, a ratio of {:.2f}.", best_row().name,
                       cell.coder->name, rate_of(cell), shape_.bits / rate_of(cell));
  }

  /// A coder's rate and speed on the best source.
  Plot trade_off() const {
    Plot plot{
        "Size and speed on " + best_row().name, {"Bits a sample", true}, {"Encoding speed (million samples/s)", true}};
    for (const LosslessCell& cell : best_row().cells) {
      plot.series.push_back(
          {std::string(cell.coder->name), {{rate_of(cell), speed_of(cell.encode_seconds)}}, SeriesKind::kPoints});
    }
    return plot;
  }

 private:
  static const LosslessCell& best_cell(const LosslessRow& row) {
    return *std::ranges::min_element(row.cells, {}, &LosslessCell::bytes);
  }

  double rate_of(const LosslessCell& cell) const { return 8 * static_cast<double>(cell.bytes) / samples_; }
  double entropy_of(const LosslessRow& row) const { return row.entropy_bits / samples_; }
  double speed_of(double seconds) const { return samples_ / std::max(seconds, 1e-9) / 1e6; }

  ClipShape shape_;
  double samples_;
  std::span<const LosslessRow> rows_;
};

/// Each value's share in percent, for the values within `reach` of zero.
Series histogram_series(const LosslessRow& row, bool is_signed, int reach) {
  Series series{row.name, {}, SeriesKind::kLine};
  const auto total = static_cast<double>(total_count(row.errors));
  for (const auto& [symbol, count] : row.errors) {
    const int value = is_signed ? unfold_sign(symbol) : static_cast<int>(symbol);
    if (std::abs(value) <= reach)
      series.points.push_back({static_cast<double>(value), 100 * static_cast<double>(count) / total});
  }
  std::ranges::sort(series.points, {}, &PlotPoint::x);
  return series;
}

Markup histograms(std::span<const LosslessRow> rows, const ClipShape& shape) {
  const int near_zero = (shape.max_sample() + 1) / 16;
  Plot samples{
      "The samples themselves", {.label = "Value", .whole_numbers = true}, {.label = "Share (%)", .from_zero = true}};
  Plot peaks{"Residuals near zero", samples.x, samples.y};
  Plot tails{"All residuals, on a logarithmic scale", samples.x, {"Share (%)", true}};
  for (const LosslessRow& row : rows) {
    if (row.name == kNoPrediction.name) {
      samples.series.push_back(histogram_series(row, false, shape.max_sample()));
    } else if (!row.errors.empty()) {
      peaks.series.push_back(histogram_series(row, true, near_zero));
      tails.series.push_back(histogram_series(row, true, INT16_MAX));
    }
  }
  Markup figures;
  for (const Plot* plot : {&peaks, &tails, &samples}) {
    if (!plot->series.empty()) figures += figure(draw(*plot));
  }
  return side_by_side(figures);
}

Table lossless_glossary(std::span<const LosslessRow> rows) {
  Table table{{"name", "what it is"}};
  for (const LosslessRow& row : rows) table.rows.push_back({{row.name}, {row.summary}});
  for (const Coder* coder : all_coders())
    table.rows.push_back({{std::string(coder->name)}, {std::string(coder->summary)}});
  return table;
}

}  // namespace

Findings report_lossless(const Footage& footage, std::span<const LosslessRow> rows, const std::string& remark) {
  const LosslessReport report(footage, rows);
  const std::string subject = fmt::format("Used {}. Every size was verified by a round trip.", footage.description());
  const std::string verdict = report.verdict() + (remark.empty() ? "" : "\n" + remark);

  constexpr size_t kColumnsOnTerminal = 9;
  std::string text = subject + "\n\n";
  for (size_t first = 0; rows.size() > 1 && first < rows.size(); first += kColumnsOnTerminal) {
    text += to_text(report.overview(rows.subspan(first, std::min(kColumnsOnTerminal, rows.size() - first)))) + '\n';
  }
  text += fmt::format("On {}, with speeds in million samples a second:\n{}\n", report.best_row().name,
                      to_text(report.details(report.best_row())));

  std::vector<Choice> details;
  for (const LosslessRow& row : rows) details.push_back({row.name, to_html(report.details(row))});
  Page page{"Lossless methods on " + footage.name};
  page.style = "td:first-child { white-space: nowrap; } th, td { padding: 3px 7px; }";
  page.body = paragraph(subject) + paragraph(verdict) + heading("Bits a sample") +
              paragraph(
                  "Sizes include all tables and side information. The entropy is that of each residual's histogram: "
                  "the bound for a coder that treats all symbols alike. One that adapts, or that looks at "
                  "neighbours, can go below it.") +
              to_html(report.overview(rows)) + heading("Histograms") + histograms(rows, footage.luma.shape()) +
              heading("Ratio, redundancy and speed") +
              paragraph(
                  "Redundancy is bits a sample less the entropy. Speeds are those of the coder alone, in million "
                  "samples a second on one core.") +
              chooser("Predictor", details) + figure(draw(report.trade_off())) + heading("The methods") +
              to_html(lossless_glossary(rows));
  return {text + verdict + '\n', {{"results.csv", to_csv(report.all_details())}, {"report.html", to_html(page)}}};
}

}  // namespace zoe::textbook
