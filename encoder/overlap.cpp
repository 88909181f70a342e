#include "encoder/overlap.h"

#include "encoder/lookahead/cascade.h"

namespace zoe {

Lineage Overlap::add(const Frame& frame) {
  Lineage lineage{std::make_shared<Legacy>()};
  if (!is_wanted_ || frame.is_intra()) {
    recent_.clear();
    return lineage;
  }
  if (std::ssize(recent_) == kFineFramePeriod) {
    // What is on a screen may have come from anywhere, and a fade is applied to a whole reference.
    if (!frame.header().screen_content && !frame.fades(0) && !frame.fades(1))
      lineage = {lineage.own, recent_.back(), recent_.front()};
    recent_.pop_front();
  }
  recent_.push_back(lineage.own);
  return lineage;
}

std::vector<Leader> leaders_of(const Frame& frame, const Lineage& lineage) {
  std::vector<Leader> leaders;
  for (int reference = 0; lineage.elder && reference < frame.reference_count(); ++reference) {
    leaders.push_back({frame.reference(reference).picture_done, [lineage, reference](int row) {
                         // Temporal motion is looked up as far down the nearest reference as its own vectors reach.
                         const int cells = reference == 0 ? lineage.previous->bounds.rows_read(row, 0) : 0;
                         return std::max(lineage.own->bounds.rows_read(row, reference), cells);
                       }});
  }
  return leaders;
}

}  // namespace zoe
