#include "lab/compare/frame_plots.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace zoe {
namespace {

constexpr size_t kMostMarks = 400;  // About one for each pixel of the plot's width.

using Figure = double (*)(const FrameResult&);

double luma_psnr(const FrameResult& frame) { return frame.psnr[0]; }
double kilobits(const FrameResult& frame) { return static_cast<double>(frame.bits) / 1000; }

std::string describe(const FrameResult& frame) {
  return fmt::format("frame {}, {}{}\n{:.2f} dB, {} bits", frame.frame, letter_of(frame.type),
                     frame.qp ? fmt::format(", QP {}", *frame.qp) : "", frame.psnr[0], frame.bits);
}

/// The mark for the frames of one type in a stretch of the clip, if it has any.
std::optional<PlotPoint> mark_for(std::span<const FrameResult> stretch, FrameType type, Figure figure) {
  double sum = 0;
  int count = 0;
  for (const FrameResult& frame : stretch) {
    if (frame.type != type || !std::isfinite(figure(frame))) continue;
    sum += figure(frame);
    ++count;
  }
  if (count == 0) return std::nullopt;
  const FrameResult& first = stretch.front();
  return PlotPoint{static_cast<double>(first.frame), sum / count,
                   stretch.size() == 1 ? describe(first)
                                       : fmt::format("frames {} to {}\nmean of {} {} frames: {:.2f}", first.frame,
                                                     stretch.back().frame, count, letter_of(type), sum / count)};
}

Plot frame_plot(std::span<const FrameResult> frames, std::string title, Axis y, Figure figure, SeriesKind kind) {
  Plot plot{std::move(title), {.label = "Frame, in display order", .whole_numbers = true}, std::move(y), {}, 560, 280};
  const size_t step = frames.size() / (kMostMarks + 1) + 1;
  for (const FrameType type : {FrameType::kI, FrameType::kP, FrameType::kB}) {
    Series series{fmt::format("{} frames", letter_of(type)), {}, kind, frame_style(type)};
    for (size_t start = 0; start < frames.size(); start += step) {
      const auto mark = mark_for(frames.subspan(start, std::min(step, frames.size() - start)), type, figure);
      if (mark) series.points.push_back(*mark);
    }
    if (!series.points.empty()) plot.series.push_back(std::move(series));
  }
  return plot;
}

}  // namespace

Plot frame_psnr_plot(std::span<const FrameResult> frames, std::string_view subject) {
  Plot plot = frame_plot(frames, fmt::format("PSNR: {}", subject), {"Luma PSNR (dB)"}, luma_psnr, SeriesKind::kPoints);
  Series thread{"", {}, SeriesKind::kLine, Style{.colour = colour::kSilver}};
  for (const Series& series : plot.series)
    thread.points.insert(thread.points.end(), series.points.begin(), series.points.end());
  std::ranges::sort(thread.points, {}, &PlotPoint::x);
  if (frames.size() <= kMostMarks) plot.series.insert(plot.series.begin(), std::move(thread));
  return plot;
}

Plot frame_bits_plot(std::span<const FrameResult> frames, std::string_view subject) {
  return frame_plot(frames, fmt::format("Size: {}", subject), {"Frame size (kbit)"}, kilobits, SeriesKind::kBars);
}

}  // namespace zoe
