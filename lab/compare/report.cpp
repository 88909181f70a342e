#include "lab/compare/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "lab/compare/frame_plots.h"
#include "lab/compare/gop_diagram.h"
#include "lab/compare/picture_view.h"
#include "lab/compare/runs_table.h"
#include "lab/compare/sweep_plots.h"
#include "lab/compare/tables.h"
#include "lab/report/page.h"
#include "lab/report/svg.h"
#include "lab/report/text.h"
#include "media/format_names.h"

namespace zoe {
namespace {

constexpr std::string_view kArrowsNote =
    "Each arrow runs from a reference to the frame that it predicts: over the boxes from the past, under them from the "
    "future. Point at a frame to see its arrows alone.";

class SweepReporter {
 public:
  explicit SweepReporter(const Sweep& sweep) : sweep_(sweep) {}

  Report write(std::string_view command) {
    const std::string subject =
        sweep_.clips.size() == 1 ? sweep_.clips[0].name : fmt::format("{} clips", sweep_.clips.size());
    Page page{"Comparison on " + subject, preformatted(command)};
    for (const Markup& section :
         {summary(), curves(), picture_view(sweep_), size_and_time(), options(), structures(), frames(), details()}) {
      page.body += section;
    }
    return {to_html(page), std::move(files_)};
  }

 private:
  Markup summary() const {
    Markup section;
    for (const std::string& failure : failures(sweep_)) section += element("p", {{"class", "warning"}}, failure);
    section += heading("Summary") + to_html(standings_table(sweep_));
    for (const std::string& note : standings_notes(sweep_)) section += element("p", {{"class", "note"}}, note);
    if (const Table tools = tools_table(sweep_); !tools.rows.empty()) {
      section += heading("Coding tools") + paragraph(kToolsNote) + to_html(tools);
    }
    if (sweep_.clips.size() > 1 && sweep_.has_curves())
      section += heading("BD-rate by clip") + to_html(clips_table(sweep_));
    return section;
  }

  Markup curves() {
    return heading("Rate and distortion") + for_each_clip([&](size_t clip) {
             return keep(
                 rate_distortion_plot(sweep_, clip),
                 "Higher and further left is better. Point at the legend to pick a curve out; click to keep it.");
           });
  }

  Markup size_and_time() {
    return heading("Size against time") +
           keep(size_against_time_plot(sweep_), "No configuration is both smaller and faster than a ringed one.");
  }

  Markup options() {
    Markup sections;
    for (const std::string& option : numeric_options(sweep_)) {
      Markup figures;
      for (const Plot& plot : option_plots(sweep_, option)) figures += keep(plot);
      sections += heading(option == "range" ? "Search range" : "--" + option) + side_by_side(figures);
    }
    return sections;
  }

  /// One diagram for each structure, named by the settings that its configurations have in common.
  Markup structures() {
    struct Structure {
      std::span<const FrameResult> frames;
      std::vector<Setting> settings;
      std::string first_label;
    };
    std::vector<Structure> found;
    for (size_t index = 0; index < sweep_.configurations.size(); ++index) {
      const Configuration& configuration = sweep_.configurations[index];
      const RunResult& run = sweep_.curve(0, index)[sweep_.middle_qp()];
      if (configuration.peer || run.failed()) continue;
      const auto same =
          std::ranges::find_if(found, [&](const auto& other) { return same_references(other.frames, run.frames); });
      if (same == found.end()) {
        found.push_back({run.frames, configuration.varied, configuration.label});
      } else {
        std::erase_if(same->settings,
                      [&](const Setting& s) { return std::ranges::count(configuration.varied, s) == 0; });
      }
    }
    Markup section = heading("GOP structures") +
                     paragraph(fmt::format("The start of {}, as coded. {}", sweep_.clips[0].name, kArrowsNote));
    for (const Structure& structure : found) {
      const std::string name = structure.settings.empty() ? structure.first_label : label_of(structure.settings);
      const std::string title = "References: " + name;
      section += keep(title, draw_references(structure.frames, title));
    }
    return section;
  }

  Markup frames() {
    const int qp = sweep_.qps[sweep_.middle_qp()];
    return heading(fmt::format("Frame by frame, at QP {}", qp)) + for_each_clip([&](size_t clip) {
             std::vector<Choice> choices;
             for (size_t index = 0; index < sweep_.configurations.size(); ++index) {
               const std::string& label = sweep_.configurations[index].label;
               const RunResult& run = sweep_.curve(clip, index)[sweep_.middle_qp()];
               if (run.failed()) continue;
               const std::string subject = fmt::format("{}, {}, QP {}", sweep_.clips[clip].name, label, qp);
               const Markup psnr = keep(frame_psnr_plot(run.frames, subject));
               choices.push_back({label, side_by_side(psnr + keep(frame_bits_plot(run.frames, subject)))});
             }
             return chooser("Configuration", choices);
           });
  }

  Markup details() const {
    Table clips{{"clip", "format", "frames a second", "frames"}};
    for (const SweepClip& clip : sweep_.clips) {
      clips.rows.push_back({{clip.name},
                            {geometry_text(clip.format.geometry)},
                            number_cell(clip.format.frame_rate.value(), 2),
                            number_cell(clip.frames, 0)});
    }
    return heading("Clips and runs") + to_html(clips) +
           folded(fmt::format("All {} runs", sweep_.run_count()), to_html(runs_table(sweep_)));
  }

  Markup for_each_clip(const std::function<Markup(size_t)>& content_for) const {
    std::vector<Choice> choices;
    choices.reserve(sweep_.clips.size());
    for (const SweepClip& clip : sweep_.clips) choices.push_back({clip.name, content_for(choices.size())});
    return chooser("Clip", choices);
  }

  Markup keep(const Plot& plot, std::string_view caption = "") { return keep(plot.title, draw(plot), caption); }

  /// Makes a drawing both a figure of the page and a file named after its title.
  Markup keep(std::string_view title, const Markup& drawing, std::string_view caption = "") {
    constexpr size_t kLongestStem = 160;
    const std::string stem = slug(title).substr(0, kLongestStem);
    std::string name = stem + ".svg";
    for (int copy = 2; files_.contains(name); ++copy) name = fmt::format("{}.{}.svg", stem, copy);
    files_[name] = svg::document(drawing);
    return figure(drawing, caption);
  }

  const Sweep& sweep_;
  std::map<std::string, std::string> files_;
};

Table frames_table(std::span<const FrameResult> frames) {
  Table table{{"frame", "coded", "type", "QP", "bits", "PSNR Y (dB)", "PSNR U (dB)", "PSNR V (dB)", "SSIM"}};
  for (const FrameResult& frame : frames) {
    const auto psnr = [&](size_t plane) {
      return plane < frame.psnr.size() ? number_cell(frame.psnr[plane], 2) : TableCell{};
    };
    table.rows.push_back({number_cell(frame.frame, 0),
                          number_cell(frame.coded, 0),
                          {{letter_of(frame.type)}},
                          number_cell(frame.qp, 0),
                          number_cell(frame.bits, 0),
                          psnr(0),
                          psnr(1),
                          psnr(2),
                          number_cell(frame.ssim, 4)});
  }
  return table;
}

}  // namespace

Report sweep_report(const Sweep& sweep, std::string_view command) { return SweepReporter(sweep).write(command); }

std::string single_run_report(std::string_view clip, std::string_view summary, std::span<const FrameResult> frames) {
  constexpr size_t kMostRows = 5000;  // Beyond that, browsers take seconds to lay a table out.
  Page page{fmt::format("Encoding of {}", clip), preformatted(summary)};
  page.body += heading("Frame by frame") +
               side_by_side(figure(draw(frame_psnr_plot(frames, clip))) + figure(draw(frame_bits_plot(frames, clip))));
  page.body += heading("GOP structure") + paragraph(kArrowsNote) + figure(draw_references(frames, "References"));
  page.body += heading("Frames") + to_html(frames_table(frames.first(std::min(frames.size(), kMostRows))));
  if (frames.size() > kMostRows)
    page.body += paragraph(fmt::format("The first {}; --stats lists them all.", kMostRows));
  return to_html(page);
}

}  // namespace zoe
