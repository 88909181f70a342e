#include "encoder/decide/inter/repeat_search.h"

#include "common/predict/block_copy.h"
#include "encoder/decide/inter/vector_search.h"
#include "encoder/decide/ranking.h"
#include "encoder/search/block_matcher.h"

namespace zoe {
namespace {

constexpr int kSeeds = 4;

template <class Pixel>
class RepeatSearch {
 public:
  RepeatSearch(const SearchContext<Pixel>& context, const Target& target)
      : context_(context),
        target_(target),
        rect_(target.rect()),
        predictors_(copy_predictors(context.frame, target.node)) {}

  Repeats run() {
    for (const MotionVector predictor : predictors_) consider_copy(predictor);
    for (int reference = 0; reference < context_.analysis.searched(); ++reference) {
      for (const Displacement scroll : context_.analysis.scrolls(reference)) consider_reference(reference, scroll);
    }
    if (context_.frame.header().recalls > 0) consider_reference(context_.frame.reference_count() - 1, {});
    for (const RepeatFinder& finder : context_.analysis.repeats()) consider_occurrences(finder);
    Repeats repeats{{}, motion_};
    for (const Copy& copy : copies_) {
      Block block{.node = target_.node, .mode = Mode::kCopy};
      block.motion.vectors[0] = copy.vector;
      block.vector_syntax[0] = {copy.predictor, copy.vector - predictors_[copy.predictor], {}};
      repeats.copies.push_back(block);
    }
    return repeats;
  }

 private:
  struct Seed {
    int x;
    int y;
    float estimate;  ///< How often the cell occurs.
  };
  struct Copy {
    MotionVector vector;
    uint8_t predictor;
    float estimate;
  };

  void consider_occurrences(const RepeatFinder& finder) {
    for (const Seed& seed : rarest_cells(finder)) {
      for (const RepeatFinder::Occurrence& occurrence : finder.occurrences(seed.x, seed.y)) {
        const Displacement displacement{occurrence.x - seed.x, occurrence.y - seed.y};
        if (occurrence.reference == RepeatFinder::kSelf) {
          consider_copy(MotionVector::saturated(displacement.x, displacement.y));
        } else {
          consider_reference(occurrence.reference, displacement);
        }
      }
    }
  }

  /// Wherever the whole block occurs, so does its rarest cell.
  StaticVector<Seed, kSeeds> rarest_cells(const RepeatFinder& finder) const {
    StaticVector<Seed, kSeeds> seeds;
    for (int y = rect_.y; y < rect_.bottom(); y += kMinBlockSize) {
      for (int x = rect_.x; x < rect_.right(); x += kMinBlockSize) {
        // Every cell occurs once, where it is.
        const size_t count = finder.occurrences(x, y).size();
        if (count > 1) insert_ranked(seeds, kSeeds, Seed{x, y, static_cast<float>(count)});
      }
    }
    return seeds;
  }

  bool is_in_range(int x, int y) const { return std::max(std::abs(x), std::abs(y)) <= context_.bounds.range(); }

  /// The wavefront has got one superblock further in each row above.
  bool is_decided(MotionVector vector) const {
    const int rows_up = rect_.y / kSuperblockSize - (rect_.bottom() + vector.y - 1) / kSuperblockSize;
    return (rect_.right() + vector.x - 1) / kSuperblockSize <=
           rect_.x / kSuperblockSize + rows_up * wavefront_lag(context_.frame.header());
  }

  float error_estimate(PlaneView<const Pixel> prediction) const {
    return static_cast<float>(context_.kernels.distortion.sad(context_.original(0, rect_), prediction, rect_.size()) >>
                              kExtraBits<Pixel>) *
           target_.satd_weight;
  }

  void consider_copy(MotionVector vector) {
    if (!context_.frame.uses(Tool::kBlockCopy) || !is_in_range(vector.x, vector.y) ||
        !can_copy(context_.frame, target_.node, vector) || !is_decided(vector))
      return;
    if (std::any_of(copies_.begin(), copies_.end(), [&](const Copy& copy) { return copy.vector == vector; })) return;
    Copy copy{vector, 0, kNoCost};
    for (uint8_t index = 0; index < kCopyPredictors; ++index) {
      const float bits = golomb_bits(vector.x - predictors_[index].x) + golomb_bits(vector.y - predictors_[index].y) +
                         static_cast<float>(index);
      if (bits < copy.estimate) copy = {vector, index, bits};
    }
    copy.estimate += error_estimate(context_.reconstruction(0, rect_).at(vector.x, vector.y));
    insert_ranked(copies_, 2, copy);
  }

  void consider_reference(int reference, Displacement displacement) {
    if (!is_in_range(displacement.x, displacement.y)) return;
    const float estimate =
        error_estimate(context_.inter.luma(reference).displaced(rect_, displacement.x, displacement.y)) +
        golomb_bits(displacement.x) + golomb_bits(displacement.y);
    if (estimate >= motion_estimate_) return;
    motion_estimate_ = estimate;
    motion_ = Motion::single(reference, displacement.vector());
  }

  const SearchContext<Pixel>& context_;
  const Target& target_;
  const BlockRect& rect_;
  CopyPredictors predictors_;
  StaticVector<Copy, 2> copies_;
  Motion motion_;
  float motion_estimate_ = kNoCost;
};

}  // namespace

template <class Pixel>
Repeats search_repeats(const SearchContext<Pixel>& context, const Target& target) {
  return RepeatSearch<Pixel>(context, target).run();
}

template Repeats search_repeats(const SearchContext<uint8_t>&, const Target&);
template Repeats search_repeats(const SearchContext<uint16_t>&, const Target&);

}  // namespace zoe
