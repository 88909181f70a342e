#pragma once

#include <array>
#include <memory>
#include <vector>

#include "encoder/search/block_matcher.h"
#include "lab/motion/plan.h"

/// Block matching as the textbooks have it: each search starts at the zero vector, knows nothing of the neighbouring
/// blocks, and goes by the SAD alone.
namespace zoe::motion {

inline constexpr int kPyramidLevels = 3;

/// A picture's luma at full, half and quarter size. Each repeats its edge beyond its borders.
class Pyramid {
 public:
  explicit Pyramid(const Picture& picture);

  const Picture& level(int index) const { return levels_[index]; }
  /// What the smaller sizes took to make.
  double seconds() const { return seconds_; }

 private:
  std::vector<Picture> levels_;
  double seconds_ = 0;
};

/// The block at (x, y) is predicted from (x + vector.x, y + vector.y) in the frame before.
struct Match {
  BlockRect rect;  ///< At the right and the bottom it may reach past the picture.
  Displacement vector;
  uint32_t sad = 0;
  int points = 0;  ///< The different vectors that were tried.
};

struct VectorField {
  std::vector<Match> matches;  ///< Row by row.
  double seconds = 0;
};

/// One for each level of the pyramid, in that level's pixels.
using Trails = std::array<SearchTrail, kPyramidLevels>;

/// A frame, and the one before it from which it is predicted.
class FramePair {
 public:
  FramePair(std::shared_ptr<const Pyramid> previous, std::shared_ptr<const Pyramid> current)
      : previous_(std::move(previous)), current_(std::move(current)) {}

  const Picture& current() const { return current_->level(0); }

  VectorField search(const Search& search) const;
  /// The way that a search takes for one block. It is empty for the full search, which goes everywhere.
  Trails trails(const Search& search, const BlockRect& rect) const;
  uint32_t sad(const BlockRect& rect, Displacement vector) const;
  Picture predict(const VectorField& field) const;

 private:
  Match match(const Search& search, const BlockRect& rect, Trails* trails) const;

  std::shared_ptr<const Pyramid> previous_;
  std::shared_ptr<const Pyramid> current_;
};

}  // namespace zoe::motion
