#include "lab/motion/gallery.h"

#include <fmt/format.h>

#include <algorithm>

#include "lab/motion/field_drawing.h"
#include "lab/motion/surface_drawing.h"
#include "lab/report/page.h"
#include "lab/report/table.h"

namespace zoe::motion {
namespace {

constexpr int kResidualGain = 4;

/// The fields of all methods at one range and block size.
struct Contest {
  int range;
  int block;
  VectorField best;
  std::vector<VectorField> fields{};  ///< In the order of the plan's methods.
};

Contest hold_contest(const Plan& plan, const FramePair& frames, int range, int block) {
  Contest contest{range, block, frames.search({SearchMethod::kFull, range, block})};
  for (const SearchMethod method : plan.methods) {
    contest.fields.push_back(method == SearchMethod::kFull ? contest.best : frames.search({method, range, block}));
  }
  return contest;
}

/// In the block where the searches together are furthest from the best or, if none is, where motion gains most. Blocks
/// at the edge, whose match may have left the picture, come last.
PixelPosition most_telling_pixel(const FramePair& frames, const Contest& contest) {
  const Geometry& geometry = frames.current().geometry();
  const auto interest = [&](const Match& best) {
    const BlockRect& rect = best.rect;
    int64_t excess = 0;
    const ptrdiff_t block = &best - contest.best.matches.data();
    for (const VectorField& field : contest.fields) excess += field.matches[block].sad - best.sad;
    const bool is_inside = rect.x > 0 && rect.y > 0 && rect.right() < geometry.width && rect.bottom() < geometry.height;
    return std::tuple(is_inside, excess, frames.sad(rect, {}) - best.sad);
  };
  const BlockRect rect = std::ranges::max_element(contest.best.matches, {}, interest)->rect;
  return {rect.x, rect.y};
}

Markup surface_with_table(const Plan& plan, const FramePair& frames, const Contest& contest, PixelPosition pixel) {
  const int columns = divide_up(frames.current().geometry().width, contest.block);
  const int block = pixel.y / contest.block * columns + pixel.x / contest.block;
  std::vector<Attempt> attempts;
  Table table{{"search", "vector", "SAD", "points"}};
  for (size_t index = 0; index < plan.methods.size(); ++index) {
    const Match& match = contest.fields[index].matches[block];
    attempts.push_back({plan.methods[index], match});
    table.rows.push_back({{method_name(plan.methods[index])},
                          {fmt::format("({}, {})", match.vector.x, match.vector.y)},
                          number_cell(match.sad, 0),
                          number_cell(match.points, 0)});
  }
  return side_by_side(figure(draw_cost_surface(frames, contest.range, attempts),
                             "Small marks are the points tried, the line joins the centres of the steps, and the large "
                             "mark is the result. Point at the legend to pick a search out.") +
                      to_html(table));
}

Markup field_and_residual(const FieldDrawings& drawings, const VectorField& field, const VectorField& best,
                          const std::string& label) {
  return side_by_side(
      figure(
          drawings.vectors(field, best, "Vectors: " + label),
          "Each arrow points to the block's match in the frame before. Orange ones are worse than the full search's.") +
      figure(drawings.residual(field, kResidualGain, "Residual: " + label),
             fmt::format("The frame less its prediction, times {}. Mid-grey is zero.", kResidualGain)));
}

}  // namespace

Markup gallery(const Experiment& experiment, const VideoFormat& format) {
  const Plan& plan = experiment.plan();
  const FramePair& frames = experiment.shown_frames();
  const int widest_range = std::ranges::max(plan.ranges);
  const int largest_block = std::ranges::max(plan.blocks);
  const PixelPosition pixel = plan.shown_pixel
                                  ? *plan.shown_pixel
                                  : most_telling_pixel(frames, hold_contest(plan, frames, widest_range, largest_block));
  const FieldDrawings drawings(frames, format, pixel);

  std::vector<Choice> fields;
  std::vector<Choice> surfaces;
  for (const int block : plan.blocks) {
    for (const int range : plan.ranges) {
      const Contest contest = hold_contest(plan, frames, range, block);
      for (size_t index = 0; index < plan.methods.size(); ++index) {
        const std::string label = Search{plan.methods[index], range, block}.label();
        fields.push_back({label, field_and_residual(drawings, contest.fields[index], contest.best, label)});
      }
      surfaces.push_back({fmt::format("range {}, block {}", range, block),
                          surface_with_table(plan, frames, contest, pixel),
                          range == widest_range && block == largest_block});
      fields[fields.size() - plan.methods.size()].is_first_shown = surfaces.back().is_first_shown;
    }
  }

  const BlockRect& area = drawings.area();
  const bool is_whole = area.size() == Size{format.geometry.width, format.geometry.height};
  const Markup about_area = paragraph(fmt::format("The {}x{} pixels from {}, {} on. --show-block moves them.",
                                                  area.width, area.height, area.x, area.y));
  return heading(fmt::format("Vectors and residual of frame {}", experiment.shown_frame())) +
         (is_whole ? Markup() : about_area) + drawings.backdrop() + chooser("Search", fields) +
         heading("One block's cost surface") + chooser("Range and block", surfaces);
}

}  // namespace zoe::motion
