#include "lab/compare/picture_view.h"

#include <fmt/format.h>

#include <algorithm>

#include "lab/compare/still.h"
#include "lab/report/page.h"

namespace zoe {
namespace {

WipePicture wipe_picture(const Sweep& sweep, const PicturedRun& run, int64_t target) {
  const SweepClip& clip = sweep.clips[0];
  const FrameResult& frame = run.result.frames.at(clip.still_frame());
  const double excess = 100.0 * static_cast<double>(run.result.bytes - target) / static_cast<double>(target);
  return {sweep.configurations[run.configuration].label,
          fmt::format("QP {}: {:.1f} kbit/s ({:+.1f}%), luma {:.2f} dB\nThis frame: {}, luma {:.2f} dB", run.qp,
                      clip.kbps(run.result.bytes), excess, run.result.psnr[0], letter_of(frame.type), frame.psnr[0]),
          run.result.still};
}

}  // namespace

Markup picture_view(const Sweep& sweep) {
  const std::vector<PicturedRun>& runs = sweep.equal_size;
  if (runs.size() < 2) return {};
  const SweepClip& clip = sweep.clips[0];
  const int64_t target = sweep.curve(0, sweep.anchor)[sweep.pictured_qp()].bytes;
  std::vector<WipePicture> pictures;
  pictures.reserve(runs.size() + 1);
  for (const PicturedRun& run : runs) pictures.push_back(wipe_picture(sweep, run, target));
  pictures.push_back({"the source", "Not coded", sweep.source_still});

  // It opens with the anchor against the best of the others.
  const auto anchor =
      std::ranges::max_element(runs, {}, [&](const auto& run) { return run.configuration == sweep.anchor; });
  const auto rival = std::ranges::max_element(
      runs, {}, [&](const PicturedRun& run) { return &run == &*anchor ? -1 : run.result.weighted_psnr; });

  const BlockRect area = still_area(clip.format.geometry);
  const bool is_whole = area.size() == Size{clip.format.geometry.width, clip.format.geometry.height};
  const std::string about = fmt::format(
      "{} {} of {}. Each configuration is at the QP that brings the whole stream nearest to {:.1f} kbit/s, which the "
      "anchor has at QP {}; what is left of the difference is in brackets. Drag the divider or the slider.",
      is_whole ? "Frame" : fmt::format("The middle {}x{} pixels of frame", area.width, area.height), clip.still_frame(),
      clip.name, clip.kbps(target), sweep.qps[sweep.pictured_qp()]);
  return heading("Pictures at equal size") + paragraph(about) +
         wipe(pictures, anchor - runs.begin(), rival - runs.begin(), area.width);
}

}  // namespace zoe
