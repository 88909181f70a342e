#include "common/filter/deblocker.h"

#include <bit>
#include <cstdlib>

#include "common/prefetch.h"

namespace zoe {
namespace {

/// Edges are filtered where they lie on a grid of this many samples of their plane.
constexpr int kGrid = 8;
constexpr int kWideBlock = 16;
constexpr int kRunLength = kSegmentLength * std::tuple_size_v<EdgeSegments>;

bool moves_apart(const Motion& a, const Motion& b) {
  const auto far = [&](int h) {
    return std::abs(a.vectors[h].x - b.vectors[h].x) >= kPixel / 2 ||
           std::abs(a.vectors[h].y - b.vectors[h].y) >= kPixel / 2;
  };
  return !a.has_references_of(b) || far(0) || far(1);
}

/// For edges between inter blocks and for the others, by quantiser.
template <class Pixel>
constexpr auto kSegments = [] {
  // The change allowed is about a twelfth of the quantiser's step.
  constexpr std::array<int, 6> kSteps{18, 20, 23, 25, 28, 32};
  std::array<std::array<EdgeSegment, kMaxQp + 1>, 2> segments{};
  for (int intra = 0; intra < 2; ++intra) {
    for (int qp = 0; qp <= kMaxQp; ++qp) {
      const int change_qp = qp + 2 * intra + 3;
      const int max_change = round_shift(kSteps[change_qp % 6] << change_qp / 6, 9 - kExtraBits<Pixel>);
      const int flatness = qp < 16 ? 0 : std::max(qp - 10, 2 * qp - 38) << kExtraBits<Pixel>;
      segments[intra][qp] = {static_cast<int16_t>(std::min(max_change, 400)), static_cast<int16_t>(flatness)};
    }
  }
  return segments;
}();

/// The edges of one direction in a plane of one superblock, gathered so that a kernel gets whole runs.
class EdgeRuns {
 public:
  /// The arguments are in the plane's samples from the superblock's corner. `length` is one or two segments.
  void set(unsigned across, unsigned along, unsigned length, EdgeSegment segment) {
    const unsigned run = across / kGrid * kRunsAlong + along / kRunLength;
    runs_[run][along % kRunLength / kSegmentLength] = segment;
    runs_[run][(along + length - 1) % kRunLength / kSegmentLength] = segment;
    used_ |= 1U << run;
  }

  /// Calls filter(across, along, segments) for each run that has any, and forgets them.
  template <class Filter>
  void take(Filter filter) {
    for (; used_ != 0; used_ &= used_ - 1) {
      const int run = std::countr_zero(used_);
      filter(run / kRunsAlong * kGrid, run % kRunsAlong * kRunLength, runs_[run]);
      runs_[run] = {};
    }
  }

 private:
  static constexpr int kRunsAlong = kSuperblockSize / kRunLength;

  std::array<EdgeSegments, kSuperblockSize / kGrid * kRunsAlong> runs_{};
  uint32_t used_ = 0;
};

/// Filters the edges of one direction.
template <class Pixel, bool Vertical>
class EdgeFilter {
 public:
  EdgeFilter(const Kernels<Pixel>& kernels, Frame& frame)
      : filter_(Vertical ? kernels.deblock.vertical_edge : kernels.deblock.horizontal_edge),
        frame_(frame),
        chroma_shift_across_(Vertical ? frame.geometry().shift_x(1) : frame.geometry().shift_y(1)),
        chroma_shift_along_(Vertical ? frame.geometry().shift_y(1) : frame.geometry().shift_x(1)) {}

  void filter_superblock(int column, int row) {
    if constexpr (Vertical) prefetch_for(column, row);  // The other direction comes second, and finds all in the cache.
    for (const Block& block : frame_.superblock(column, row).blocks) gather(block);
    for (int plane = 0; plane < frame_.geometry().planes(); ++plane) {
      const PlaneView<Pixel> corner = frame_.picture().plane<Pixel>(plane).at(
          plane_rect({column * kSuperblockSize, row * kSuperblockSize, 0, 0}, frame_.geometry(), plane));
      runs_[plane].take([&](int across, int along, const EdgeSegments& segments) {
        filter_(Vertical ? corner.at(across, along) : corner.at(along, across), segments);
      });
    }
  }

 private:
  static constexpr int kLuma = 1;
  static constexpr int kAllPlanes = 7;

  static bool is_halved(const Cell& cell) { return Vertical ? cell.luma_halved_across : cell.luma_halved_down; }
  static int side(const Cell& cell) { return Vertical ? cell.width() : cell.height(); }
  static int luma_side(const Cell& cell) { return side(cell) >> (is_halved(cell) ? 1 : 0); }

  /// Its samples arrive while its edges are gathered, and the next one's cells while they are filtered.
  void prefetch_for(int column, int row) const {
    const BlockRect rect = frame_.tree().clip(frame_.tree().superblock(column, row).rect);
    const PlaneView<const Pixel> last_column = frame_.picture().plane<Pixel>(0).at(rect.right() - 1, rect.y);
    for (int y = 0; y < rect.height; ++y) prefetch(last_column.row(y), 1);
    if (column + 1 < frame_.tree().columns()) frame_.cells().prefetch_superblock(column + 1, row);
  }

  /// Whether a block's edge has a clean superblock before it and one that is not after it.
  bool borders_on_clean(const BlockRect& rect) const {
    const auto is_clean = [&](unsigned x, unsigned y) {
      return frame_.refresh().is_clean(static_cast<int>(x / kSuperblockSize), static_cast<int>(y / kSuperblockSize));
    };
    return frame_.refresh().is_clean(0, 0) && !is_clean(rect.x, rect.y) &&
           (Vertical ? is_clean(rect.x - 1, rect.y) : is_clean(rect.x, rect.y - 1));
  }

  void gather(const Block& block) {
    const BlockRect& rect = block.rect();
    const int position = Vertical ? rect.x : rect.y;
    const bool has_chroma = frame_.geometry().planes() > 1 && (position >> chroma_shift_across_) % kGrid == 0;
    if (position > 0 && !borders_on_clean(rect)) gather_edge(rect, position, has_chroma ? kAllPlanes : kLuma);
    if (block.luma_split == Split::kNone || !is_halved(frame_.cells().at(rect.x, rect.y))) return;
    const int middle = position + (Vertical ? rect.width : rect.height) / 2;
    if (middle % kGrid == 0) gather_edge(rect, middle, kLuma);
  }

  /// `planes` has a bit for each plane in which there is an edge.
  void gather_edge(const BlockRect& rect, int position, int planes) {
    const CellGrid& cells = frame_.cells();
    const int end = Vertical ? rect.bottom() : rect.right();
    for (int along = Vertical ? rect.y : rect.x; along < end; along += kMinBlockSize) {
      const Cell& before = Vertical ? cells.at(position - 1, along) : cells.at(along, position - 1);
      const Cell& after = Vertical ? cells.at(position, along) : cells.at(along, position);
      const bool intra = before.is_intra() || after.is_intra();
      int filtered = intra ? planes : (before.coded_planes | after.coded_planes) & planes;
      if ((filtered & kLuma) == 0 && moves_apart(before.motion, after.motion)) filtered |= kLuma;
      if (filtered != 0)
        set_segments(before, after, intra, filtered, position & (kSuperblockSize - 1), along & (kSuperblockSize - 1));
    }
  }

  void set_segments(const Cell& before, const Cell& after, bool intra, int planes, int across, int along) {
    const int qp = (before.qp + after.qp + 1) / 2;
    const auto& segments = kSegments<Pixel>[intra ? 1 : 0];
    if ((planes & kLuma) != 0) {
      EdgeSegment luma = segments[qp];
      luma.wide = std::min(luma_side(before), luma_side(after)) >= kWideBlock;
      runs_[0].set(across, along, kMinBlockSize, luma);
    }
    if (planes == kLuma) return;
    EdgeSegment chroma = segments[frame_.plane_qp(qp, 1)];
    chroma.wide = std::min(side(before), side(after)) >> chroma_shift_across_ >= kWideBlock;
    for (const int plane : {1, 2}) {
      if ((planes >> plane & 1) == 0) continue;
      runs_[plane].set(across >> chroma_shift_across_, along >> chroma_shift_along_,
                       kMinBlockSize >> chroma_shift_along_, chroma);
    }
  }

  void (*filter_)(PlaneView<Pixel>, const EdgeSegments&);
  Frame& frame_;
  int chroma_shift_across_;
  int chroma_shift_along_;
  std::array<EdgeRuns, kMaxPlanes> runs_;
};

template <bool Vertical, class Pixel>
void filter_edges(const Kernels<Pixel>& kernels, Frame& frame, int row) {
  EdgeFilter<Pixel, Vertical> edges(kernels, frame);
  for (int column = 0; column < frame.tree().columns(); ++column) edges.filter_superblock(column, row);
}

}  // namespace

template <class Pixel>
void deblock_row(const Kernels<Pixel>& kernels, Frame& frame, int row) {
  if (!frame.uses(Tool::kDeblock)) return;
  filter_edges<true>(kernels, frame, row);
  filter_edges<false>(kernels, frame, row);
}

template void deblock_row(const Kernels<uint8_t>&, Frame&, int);
template void deblock_row(const Kernels<uint16_t>&, Frame&, int);

}  // namespace zoe
