#include "lab/textbook/study/lossy_report.h"

#include <fmt/format.h>

#include <cmath>

#include "lab/report/page.h"
#include "lab/report/plot.h"
#include "lab/report/table.h"
#include "lab/textbook/lossy/jpeg.h"

namespace zoe::textbook {
namespace {

using Curves = std::vector<const LossyCurve*>;

constexpr std::array kTableQualities{25, 30, 35, 40};  ///< In dB.
constexpr std::array kCropRates{1.0, 0.5, 2.0};        ///< In bits a sample.

std::string point_text(const LossyCurve& curve, const LossyPoint& point) {
  return fmt::format("{}\n{} {}\n{:.2f} bits, {:.1f} dB", curve.method->name, curve.method->knob.name, point.setting,
                     point.bits_per_sample, point.psnr);
}

const LossyPoint& point_nearest(const LossyCurve& curve, double rate) {
  return *std::ranges::min_element(
      curve.points, {}, [&](const LossyPoint& point) { return std::abs(std::log(point.bits_per_sample / rate)); });
}

Table lossy_summary(const Curves& curves) {
  Table table{{"method", "bits a sample", "PSNR"}};
  for (const int psnr : kTableQualities) table.columns.push_back(fmt::format("bits at {} dB", psnr));
  for (const LossyCurve* curve : curves) {
    const LossyPoint& point = point_nearest(*curve, 1);
    table.rows.push_back(
        {{std::string(curve->method->name)}, number_cell(point.bits_per_sample, 2), number_cell(point.psnr, 2)});
    for (const int psnr : kTableQualities) {
      const std::optional<double> rate = curve->rate_at(psnr);
      table.rows.back().push_back(rate ? number_cell(*rate, 2) : TableCell{"-"});
    }
  }
  return table;
}

Table lossy_points(const Curves& curves, const ClipShape& shape) {
  Table table{{"method", "parameter", "setting", "frames", "samples", "bytes", "bits_per_sample", "ratio", "psnr_y"}};
  for (const LossyCurve* curve : curves) {
    for (const LossyPoint& point : curve->points) {
      table.rows.push_back({{std::string(curve->method->name)},
                            {std::string(curve->method->knob.name)},
                            number_cell(point.setting, 0),
                            number_cell(shape.frames, 0),
                            number_cell(static_cast<double>(shape.samples()), 0),
                            number_cell(static_cast<double>(point.bytes), 0),
                            number_cell(point.bits_per_sample, 4),
                            number_cell(shape.bits / point.bits_per_sample, 3),
                            number_cell(point.psnr, 3)});
    }
  }
  return table;
}

Series rate_series(const LossyCurve& curve, const Style& style) {
  Series series{std::string(curve.method->name), {}, SeriesKind::kCurve, style};
  for (const LossyPoint& point : curve.points)
    series.points.push_back({point.bits_per_sample, point.psnr, point_text(curve, point)});
  return series;
}

/// One plot of everything, then one for each family. A method looks the same in both.
Markup rate_plots(std::span<const FamilyCurves> families) {
  constexpr size_t kColoursBeforeBlack = 6;
  constexpr std::array<std::string_view, 4> kFamilyDashes{"", "6 3", "2 2", "8 3 2 3"};
  std::vector<Series> yardsticks;
  for (const LossyCurve& curve : families.back().curves) {
    yardsticks.push_back(rate_series(curve, {colour::kInk, yardsticks.empty() ? Marker::kCircle : Marker::kSquare}));
  }
  Plot all{"All methods", {"Rate (bits a sample)", true}, {"Luma PSNR (dB)"}, yardsticks, 1140, 620};
  Markup by_family;
  for (size_t family = 0; family + 1 < families.size(); ++family) {
    Plot plot{std::string(families[family].name), all.x, all.y, yardsticks};
    for (size_t i = 0; i < families[family].curves.size(); ++i) {
      const Style style{i < kColoursBeforeBlack ? series_style(i).colour : colour::kGrey,
                        series_style(i + family).marker, kFamilyDashes[family % kFamilyDashes.size()]};
      all.series.push_back(plot.series.emplace_back(rate_series(families[family].curves[i], style)));
    }
    by_family += figure(draw(plot));
  }
  return figure(draw(all), "Up and to the left is better. Click on a name to dim its curve.") + side_by_side(by_family);
}

Markup crop_figure(const LumaClip& crop, const VideoFormat& format, const std::string& caption) {
  Picture grey({crop.shape().width, crop.shape().height, ChromaFormat::kGrey});
  copy_luma(crop, 0, grey);
  constexpr int kShownWidth = 176;
  return figure(picture(to_rgb(grey, format), caption, kShownWidth / std::max(crop.shape().width, crop.shape().height)),
                caption);
}

Markup crop_gallery(const Footage& footage, const Curves& curves, const CropWindow& window) {
  std::vector<Choice> choices;
  for (const double rate : kCropRates) {
    Markup figures = crop_figure(cropped(footage.luma, window), footage.format, "original");
    for (const LossyCurve* curve : curves) {
      const LossyPoint& point = point_nearest(*curve, rate);
      figures += crop_figure(point.crop, footage.format, point_text(*curve, point));
    }
    choices.push_back({fmt::format("{:.1f}", rate), side_by_side(figures)});
  }
  return paragraph(fmt::format("{}x{} samples at ({}, {}) in frame {} of those used, counted from 0. Not every method "
                               "can come near every rate, so read the captions, whose figures are for the whole clip.",
                               window.width, window.height, window.corner.x, window.corner.y, window.corner.frame)) +
         chooser("The setting nearest to this many bits a sample", choices);
}

}  // namespace

Findings report_lossy(const Footage& footage, std::span<const FamilyCurves> families, const CropWindow& window) {
  Curves curves;
  Table glossary{{"method", "what it is"}};
  for (const FamilyCurves& family : families) {
    for (const LossyCurve& curve : family.curves) {
      curves.push_back(&curve);
      glossary.rows.push_back({{std::string(curve.method->name)}, {std::string(curve.method->summary)}});
    }
  }
  const std::string subject = fmt::format("Used {}. Sizes include all side information.", footage.description());
  const std::string legend =
      "First each method's point nearest to 1 bit a sample, then its rate at equal quality,\n"
      "interpolated; a dash is a quality outside its curve.";
  const Table summary = lossy_summary(curves);
  const Table points = lossy_points(curves, footage.luma.shape());

  Page page{"Lossy methods on " + footage.name};
  page.style = "figcaption { white-space: pre-line; }";
  page.body = paragraph(subject) + heading("Rate and quality") + rate_plots(families) +
              heading("The same crop from each") + crop_gallery(footage, curves, window) + heading("Figures") +
              paragraph(legend) + to_html(summary) + folded("Every point", to_html(points)) + heading("The methods") +
              to_html(glossary);

  Findings findings{fmt::format("{}\n\n{}\n{}\n", subject, to_text(summary), legend),
                    {{"results.csv", to_csv(points)}, {"report.html", to_html(page)}}};
  for (const int quality : kJpeg.knob.settings) {
    const Bytes file = write_jpeg(footage.luma, 0, quality);
    findings.files.push_back({fmt::format("jpeg-quality-{:02}.jpg", quality), {file.begin(), file.end()}});
  }
  return findings;
}

}  // namespace zoe::textbook
