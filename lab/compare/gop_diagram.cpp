#include "lab/compare/gop_diagram.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lab/report/svg.h"

namespace zoe {
namespace {

constexpr size_t kMostFrames = 33;  // A key frame and the deepest pyramid.
constexpr double kPitch = 31;
constexpr double kBox = 22;
constexpr double kMargin = 70;  // For the names of the rows of numbers.

std::span<const FrameResult> shown(std::span<const FrameResult> frames) {
  return frames.first(std::min(frames.size(), kMostFrames));
}

double centre_of(int64_t frame) { return kMargin + (static_cast<double>(frame) + 0.5) * kPitch; }

/// Longer arrows rise higher, so that they pass over shorter ones.
double rise_of(int64_t distance) { return 16 * std::sqrt(static_cast<double>(std::abs(distance))); }

/// Arrows from the past arch over the row of boxes, and those from the future under it.
Markup arrow(int64_t reference, const FrameResult& frame, double row) {
  constexpr double kHead = 6;
  const double side = reference < frame.frame ? -1 : 1;
  const double edge = row + side * kBox / 2;
  const double from = centre_of(reference) - side * kBox / 4;
  const double to = centre_of(frame.frame) + side * kBox / 4;
  const double bend = edge + side * (kHead + rise_of(frame.frame - reference));
  const double neck = edge + side * kHead;
  const std::string_view colour = frame_style(frame.type).colour;
  const std::string curve = fmt::format("M{0} {2} C{0} {3:.1f} {1} {3:.1f} {1} {4}", from, to, edge, bend, neck);
  const std::string head = fmt::format("{},{} {},{} {},{}", to, edge, to - kHead / 2, neck, to + kHead / 2, neck);
  return element("path", {{"d", curve}, {"fill", "none"}, {"stroke", colour}}) +
         element("polygon", {{"points", head}, {"fill", colour}});
}

std::string describe_references(const FrameResult& frame) {
  std::string text = fmt::format("frame {}, {}, {} bits", frame.frame, letter_of(frame.type), frame.bits);
  for (const int64_t& reference : frame.references) {
    text += fmt::format("{}{}", &reference == frame.references.data() ? "\npredicted from " : ", ", reference);
  }
  return text;
}

}  // namespace

Markup draw_references(std::span<const FrameResult> frames, std::string_view title) {
  frames = shown(frames);
  const auto is_shown = [&](int64_t frame) { return frame < std::ssize(frames); };
  int64_t farthest_back = 0;
  int64_t farthest_ahead = 0;
  for (const FrameResult& frame : frames) {
    for (const int64_t reference : frame.references) {
      if (!is_shown(reference)) continue;
      farthest_back = std::max(farthest_back, frame.frame - reference);
      farthest_ahead = std::max(farthest_ahead, reference - frame.frame);
    }
  }
  constexpr double kArchShare = 0.75;  // A curve gets this far towards its control points.
  const double row = 46 + kArchShare * rise_of(farthest_back);
  const double numbers = row + 28 + kArchShare * rise_of(farthest_ahead);

  Markup content = svg::text({4, 14}, title, "start", {{"font-weight", "bold"}}) +
                   svg::text({4, numbers}, "displayed") + svg::text({4, numbers + 16}, "coded");
  for (const FrameResult& frame : frames) {
    const std::string series = std::to_string(frame.frame);
    const double x = centre_of(frame.frame);
    Markup arrows;
    for (const int64_t reference : frame.references) {
      if (is_shown(reference)) arrows += arrow(reference, frame, row);
    }
    const Markup box =
        svg::tooltip(describe_references(frame)) +
        svg::rectangle({x - kBox / 2, row - kBox / 2}, kBox, kBox, frame_style(frame.type).colour) +
        svg::text({x, row}, std::string{letter_of(frame.type)}, "middle", {{"fill", "white"}, {"font-weight", "bold"}});
    // A box acts as the legend of its arrows.
    content +=
        element("g", {{"data-series", series}}, arrows) +
        element("g", {{"class", "legend"}, {"data-series", series}}, box) + svg::text({x, numbers}, series, "middle") +
        svg::text({x, numbers + 16}, std::to_string(frame.coded.value_or(0)), "middle", {{"fill", colour::kGrey}});
  }
  const double width = std::ceil(std::max(centre_of(std::ssize(frames)), 1.13 * svg::text_width(title)));
  return svg::drawing(width, std::ceil(numbers + 28), title, content);
}

bool same_references(std::span<const FrameResult> first, std::span<const FrameResult> second) {
  return std::ranges::equal(shown(first), shown(second), [](const FrameResult& a, const FrameResult& b) {
    return a.type == b.type && a.references == b.references;
  });
}

}  // namespace zoe
