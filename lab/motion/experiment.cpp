#include "lab/motion/experiment.h"

#include <fmt/format.h>

#include "common/error.h"

namespace zoe::motion {

Experiment::Experiment(Plan plan, const Geometry& geometry)
    : plan_(std::move(plan)), without_motion_({}, geometry.bit_depth) {
  if (const auto pixel = plan_.shown_pixel; pixel && (pixel->x >= geometry.width || pixel->y >= geometry.height)) {
    throw UsageError(fmt::format("--show-block {},{} is outside the picture; give a pixel within {}x{}", pixel->x,
                                 pixel->y, geometry.width, geometry.height));
  }
  for (const Search& search : plan_.searches()) tallies_.emplace_back(search, geometry.bit_depth);
}

void Experiment::add(const Picture& picture) {
  auto current = std::make_shared<const Pyramid>(picture);
  if (previous_) {
    const FramePair pair(previous_, current);
    measure(pair);
    if (frames_ <= plan_.shown_frame) shown_ = pair;
  }
  previous_ = std::move(current);
  ++frames_;
}

void Experiment::measure(const FramePair& pair) {
  const VectorField still = pair.search(without_motion_.search());
  without_motion_.add(pair, still, still);
  VectorField best;
  for (Tally& tally : tallies_) {
    const Search& search = tally.search();
    if (search.method == plan_.methods[0]) best = pair.search({SearchMethod::kFull, search.range, search.block});
    tally.add(pair, search.method == SearchMethod::kFull ? best : pair.search(search), best);
  }
}

const FramePair& Experiment::shown_frames() const {
  if (!shown_) throw Error("there is no motion in a single frame; give a clip of two frames or more");
  return *shown_;
}

}  // namespace zoe::motion
