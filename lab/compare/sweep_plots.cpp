#include "lab/compare/sweep_plots.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <limits>

#include "lab/report/factor_styles.h"
#include "media/text.h"

namespace zoe {
namespace {

/// For a plot with a series for each configuration. Many of them get the page's whole width, for the legend's columns.
Plot large_plot(const Sweep& sweep, std::string title, Axis logarithmic_x, Axis y) {
  const bool crowded = sweep.configurations.size() > 12;
  logarithmic_x.logarithmic = true;
  return {std::move(title),         std::move(logarithmic_x), std::move(y), {},
          crowded ? 1140.0 : 800.0, crowded ? 560.0 : 440.0};
}

FactorLevels levels_of(std::span<const Setting> settings) {
  FactorLevels levels;
  for (const Setting& setting : settings) levels.push_back(setting.value);
  return levels;
}

/// The factors are the options that vary, then the tool that is off. A peer is one more value of the first.
std::vector<Style> configuration_styles(const Sweep& sweep) {
  std::vector<FactorLevels> series;
  for (const Configuration& configuration : sweep.configurations) {
    FactorLevels levels = levels_of(configuration.varied);
    if (configuration.peer) {
      levels = {configuration.label};
    } else {
      levels.emplace_back(configuration.ablated_tool != nullptr ? configuration.ablated_tool->name : "none");
    }
    series.push_back(std::move(levels));
  }
  return factor_styles(series);
}

Axis size_axis(const Sweep& sweep) { return {sweep.has_curves() ? "BD-rate (%)" : "Bitrate (kbit/s)"}; }

Axis time_axis(const Sweep& sweep) {
  return {sweep.clock == &Timing::cpu ? "Encoding CPU time (s)" : "Encoding time (s)"};
}

std::string describe(const Sweep& sweep, size_t configuration, const Standing& standing) {
  std::string text = sweep.configurations[configuration].label;
  if (const std::optional<double> size = size_of(sweep, standing)) {
    text += sweep.has_curves() ? fmt::format("\nBD-rate {:+.1f}%", *size) : fmt::format("\n{:.1f} kbit/s", *size);
  }
  text += fmt::format("\nencoding {:.2f} s, decoding {:.2f} s", standing.encode_seconds, standing.decode_seconds);
  if (standing.search_points) text += fmt::format("\n{:.1f} search points a block", *standing.search_points);
  return text;
}

/// The values that the sweep gives an option: numbers in their order, then words such as "auto".
std::vector<std::string> values_of(const Sweep& sweep, const std::string& option) {
  std::vector<std::string> values;
  for (const Configuration& configuration : sweep.configurations) {
    if (configuration.peer) continue;
    for (const Setting& setting : configuration.varied) {
      if (setting.name == option && std::ranges::count(values, setting.value) == 0) values.push_back(setting.value);
    }
  }
  std::ranges::sort(values, {}, [](const std::string& value) {
    return to_number<double>(value).value_or(std::numeric_limits<double>::infinity());
  });
  return values;
}

/// The values stand evenly spaced: ranges such as 0, 4, 64 and auto fit neither a linear nor a logarithmic axis.
Plot option_plot(const Sweep& sweep, const std::string& option, std::string_view subject, const Axis& y,
                 const std::function<std::optional<double>(const Standing&)>& figure_of) {
  const bool is_range = option == "range";
  Plot plot{fmt::format("{} against {}", subject, is_range ? "search range" : option),
            {is_range ? "Search range (pixels)" : "--" + option},
            y};
  const std::vector<std::string> values = values_of(sweep, option);
  for (const std::string& value : values) plot.x.ticks.push_back({static_cast<double>(plot.x.ticks.size()), value});

  const std::vector<Standing> all = standings(sweep);
  std::vector<FactorLevels> levels;
  for (size_t index = 0; index < all.size(); ++index) {
    const Configuration& configuration = sweep.configurations[index];
    if (configuration.peer || configuration.ablated_tool != nullptr) continue;
    std::vector<Setting> others = configuration.varied;
    const auto own = std::ranges::find(others, option, &Setting::name);
    const auto x = static_cast<double>(std::ranges::find(values, own->value) - values.begin());
    others.erase(own);
    auto series = std::ranges::find(plot.series, label_of(others), &Series::name);
    if (series == plot.series.end()) {
      series = plot.series.insert(series, {label_of(others)});
      levels.push_back(levels_of(others));
    }
    const std::optional<double> figure = all[index].complete ? figure_of(all[index]) : std::nullopt;
    if (figure) series->points.push_back({x, *figure, describe(sweep, index, all[index])});
    std::ranges::sort(series->points, {}, &PlotPoint::x);
  }
  const std::vector<Style> styles = factor_styles(levels);
  for (size_t index = 0; index < styles.size(); ++index) plot.series[index].style = styles[index];
  return plot;
}

}  // namespace

Plot rate_distortion_plot(const Sweep& sweep, size_t clip) {
  Plot plot = large_plot(sweep, "Rate and distortion: " + sweep.clips[clip].name, {"Bitrate (kbit/s)"},
                         {"PSNR, YUV 6:1:1 (dB)"});
  const std::vector<Style> styles = configuration_styles(sweep);
  for (size_t index = 0; index < sweep.configurations.size(); ++index) {
    Series series{.name = sweep.configurations[index].label, .style = styles[index]};
    for (size_t qp = 0; qp < sweep.qps.size(); ++qp) {
      const RunResult& run = sweep.curve(clip, index)[qp];
      if (run.failed()) continue;
      const double kbps = sweep.clips[clip].kbps(run.bytes);
      series.points.push_back({kbps, run.weighted_psnr,
                               fmt::format("{}\nQP {}: {:.1f} kbit/s\nPSNR {:.2f} dB, luma {:.2f} dB", series.name,
                                           sweep.qps[qp], kbps, run.weighted_psnr, run.psnr[0])});
    }
    plot.series.push_back(std::move(series));
  }
  return plot;
}

Plot size_against_time_plot(const Sweep& sweep) {
  Plot plot = large_plot(sweep, "Size against time", time_axis(sweep), size_axis(sweep));
  Series frontier{"", {}, SeriesKind::kLine, Style{.colour = colour::kGrey, .dashes = "4 3"}};
  const std::vector<Style> styles = configuration_styles(sweep);
  const std::vector<Standing> all = standings(sweep);
  for (size_t index = 0; index < all.size(); ++index) {
    const std::optional<double> size = size_of(sweep, all[index]);
    if (!size) continue;
    const std::string& label = sweep.configurations[index].label;
    const bool best = all[index].best;
    const PlotPoint point{all[index].encode_seconds, *size, describe(sweep, index, all[index]), best ? label : "",
                          best};
    plot.series.push_back({label, {point}, SeriesKind::kPoints, styles[index]});
    if (best) frontier.points.push_back({point.x, point.y});
  }
  std::ranges::sort(frontier.points, {}, &PlotPoint::x);
  plot.series.insert(plot.series.begin(), std::move(frontier));
  return plot;
}

std::vector<std::string> numeric_options(const Sweep& sweep) {
  std::vector<std::string> options;
  for (const Setting& setting : sweep.configurations[0].varied) {
    const std::vector<std::string> values = values_of(sweep, setting.name);
    if (values.size() > 1 && to_number<double>(values[0])) options.push_back(setting.name);
  }
  return options;
}

std::vector<Plot> option_plots(const Sweep& sweep, const std::string& option) {
  Axis time = time_axis(sweep);
  time.from_zero = true;
  std::vector<Plot> plots = {option_plot(sweep, option, sweep.has_curves() ? "BD-rate" : "Bitrate", size_axis(sweep),
                                         [&](const Standing& standing) { return size_of(sweep, standing); }),
                             option_plot(sweep, option, "Time", time, &Standing::encode_seconds)};
  if (option == "range") {
    const Axis effort{.label = "Search points (per block)", .from_zero = true};
    plots.push_back(option_plot(sweep, option, "Search effort", effort, &Standing::search_points));
  }
  return plots;
}

}  // namespace zoe
