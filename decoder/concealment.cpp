#include "decoder/concealment.h"

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "common/predict/reference_plane.h"
#include "decoder/key_frame_motion.h"
#include "decoder/likely_motion.h"

namespace zoe {
namespace {

/// The side of the squares that get a motion each.
constexpr int kSquare = 16;
/// Two references are compared over this much around a square, since a small patch matches in too many places.
constexpr int kWindow = 32;
/// What was read further than this many squares away says nothing about one that is lost.
constexpr int kFurthestWitness = 12;
/// It only sets how hard the edges between the blocks are smoothed.
constexpr uint8_t kConcealedQp = 42;

template <class Pixel>
class Concealer {
 public:
  Concealer(const Kernels<Pixel>& kernels, Frame& frame, FramePools& pools)
      : kernels_(kernels),
        frame_(frame),
        size_(frame.tree().size()),
        columns_(divide_up(size_.width, kSquare)),
        guesses_(static_cast<size_t>(columns_) * divide_up(size_.height, kSquare)) {
    if (frame.is_intra() && frame.reference_count() > 0) key_frame_motion_.emplace(kernels, frame, pools);
  }

  void run() {
    if (frame_.reference_count() > 0) guess_motion();
    if (key_frame_motion_ && key_frame_motion_->is_new_scene()) std::ranges::fill(guesses_, Motion{});
    for (int row = 0; row < frame_.tree().rows(); ++row) {
      for (int column = 0; column < frame_.tree().columns(); ++column) {
        Superblock& superblock = frame_.superblock(column, row);
        if (!superblock.is_concealed) continue;
        Node node = frame_.tree().superblock(column, row);
        node.slice_column = node.slice_row = 0;
        fill(node, superblock);
      }
    }
  }

 private:
  bool is_inside(Point point) const {
    return point.x >= 0 && point.y >= 0 && point.x < size_.width && point.y < size_.height;
  }
  bool is_lost(Point point) const {
    return frame_.superblock(point.x / kSuperblockSize, point.y / kSuperblockSize).is_concealed;
  }
  Motion& guess_at(int x, int y) { return guesses_[y / kSquare * columns_ + x / kSquare]; }

  void guess_motion() {
    const bool has_both_sides = frame_.reference_count() > 1 && frame_.distance(0) < 0 && frame_.distance(1) > 0;
    for (int y = 0; y < size_.height; y += kSquare) {
      for (int x = 0; x < size_.width; x += kSquare) {
        if (!is_lost({x, y})) continue;
        const Point centre{std::min(x + kSquare / 2, size_.width - 1), std::min(y + kSquare / 2, size_.height - 1)};
        guess_at(x, y) = has_both_sides ? interpolate(centre) : extrapolate(centre);
      }
    }
  }

  /// From the nearest parts that were read, on each side. The nearer one is, the more often it counts.
  MotionVectors own_motion_around(Point centre) {
    constexpr int kMostVotes = 4;
    MotionVectors vectors;
    for (const Point step : {Point{0, -kSquare}, Point{0, kSquare}, Point{-kSquare, 0}, Point{kSquare, 0}}) {
      const auto after = [&](int steps) { return Point{centre.x + steps * step.x, centre.y + steps * step.y}; };
      int steps = 1;
      while (steps <= kFurthestWitness && is_inside(after(steps)) && is_lost(after(steps))) ++steps;
      for (const int aside : {0, -1, 1}) {
        const Point point{after(steps).x + aside * step.y, after(steps).y + aside * step.x};
        if (!is_inside(point) || is_lost(point)) continue;
        const std::optional<MotionVector> vector =
            key_frame_motion_ ? key_frame_motion_->at(point) : carried_motion(frame_, *frame_.stored(), point);
        if (vector) vectors.insert(vectors.end(), std::max(kMostVotes + 1 - steps, 1), *vector);
      }
    }
    return vectors;
  }

  void add_earlier_guesses(Point centre, MotionVectors& vectors) {
    for (const Point point : {Point{centre.x - kSquare, centre.y}, Point{centre.x, centre.y - kSquare}}) {
      if (is_inside(point) && is_lost(point)) vectors.push_back(guess_at(point.x, point.y).vectors[0]);
    }
  }

  /// The motion of the reference, carried on.
  MotionVectors past_motion_around(Point centre) const {
    const StoredFrame& reference = frame_.reference(0);
    MotionVectors vectors;
    if (std::abs(frame_.distance(0)) <= kMaxReorder) add_motion_around(frame_, reference, centre, vectors);
    // A guess that is built on guesses comes to rest.
    if (reference.cells->at(centre.x, centre.y).concealed) {
      for (MotionVector& vector : vectors) vector = MotionVector::saturated(vector.x * 3 / 4, vector.y * 3 / 4);
    }
    return vectors;
  }

  /// Where the past and the frame's own motion disagree, a blend of both is less wrong than either.
  Motion extrapolate(Point centre) {
    MotionVectors past = past_motion_around(centre);
    const MotionVectors own = own_motion_around(centre);
    if (past.empty() && own.empty()) add_earlier_guesses(centre, past);
    if (past.empty() || own.empty()) return Motion::single(0, most_central(own.empty() ? past : own));
    const MotionVector first = most_central(own);
    past.insert(past.end(), own.begin(), own.end());
    return Motion::pair(0, first, 0, most_central(past));
  }

  /// Of the motions nearby, the one along which the two references agree best.
  Motion interpolate(Point centre) {
    MotionVectors vectors = own_motion_around(centre);
    for (const int reference : {1, 0}) add_motion_around(frame_, frame_.reference(reference), centre, vectors);
    add_earlier_guesses(centre, vectors);
    const MotionVector usual = most_central(vectors);
    MotionVectors candidates{MotionVector{}};
    for (const MotionVector vector : vectors) {
      if (std::ranges::count(candidates, vector) == 0) candidates.push_back(vector);
    }

    const TimeScale mirrored(frame_.distance(1), frame_.distance(0));
    const BlockRect window{centre.x - kWindow / 2, centre.y - kWindow / 2, kWindow, kWindow};
    const auto seen_in = [&](int reference, MotionVector vector) {
      return ReferencePlane<Pixel>(kernels_, *frame_.reference(reference).picture, 0)
          .displaced(window, round_shift(vector.x, kVectorBits), round_shift(vector.y, kVectorBits));
    };
    const MotionVector best = cheapest(candidates, [&](MotionVector vector) {
      constexpr int64_t kCostOfStraying = 4 << kExtraBits<Pixel>;
      return kernels_.distortion.sad(seen_in(0, vector), seen_in(1, mirrored(vector)), window.size()) +
             kCostOfStraying * distance_between(vector, usual);
    });
    Motion motion = Motion::pair(0, best, 1, mirrored(best));
    // The nearer reference counts for more.
    const int span = frame_.distance(1) - frame_.distance(0);
    motion.weight = std::clamp((span / 2 - kFullWeight * frame_.distance(0)) / span, 1, kFullWeight - 1);
    return motion;
  }

  /// A square without a motion is an intra block, which carries on what is above and left of it.
  void fill(const Node& node, Superblock& superblock) {
    if (node.rect.width > kSquare || frame_.tree().clip(node.rect) != node.rect) {
      for (const Node& child : frame_.tree().children(node, Split::kQuad)) fill(child, superblock);
      return;
    }
    Block block{.node = node, .qp = kConcealedQp, .motion = guess_at(node.rect.x, node.rect.y)};
    if (block.motion.exists()) {
      // As a merged block it gets the stream's refinements.
      block.mode = Mode::kMerge;
      block.has_residual = false;
    }
    superblock.blocks.push_back(block);
    frame_.cells().store_concealed(block);
  }

  const Kernels<Pixel>& kernels_;
  Frame& frame_;
  Size size_;
  int columns_;
  std::vector<Motion> guesses_;  ///< For each square.
  std::optional<KeyFrameMotion<Pixel>> key_frame_motion_;
};

}  // namespace

template <class Pixel>
void conceal(const Kernels<Pixel>& kernels, Frame& frame, FramePools& pools) {
  Concealer<Pixel>(kernels, frame, pools).run();
}

template void conceal(const Kernels<uint8_t>&, Frame&, FramePools&);
template void conceal(const Kernels<uint16_t>&, Frame&, FramePools&);

}  // namespace zoe
