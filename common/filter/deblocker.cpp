#include "common/filter/deblocker.h"

#include <cstdlib>

namespace zoe {
namespace {

/// Edges are filtered where they lie on a grid of this many samples of their plane.
constexpr int kGrid = 8;
constexpr int kWideBlock = 16;
constexpr int kRunLength = kSegmentLength * std::tuple_size_v<EdgeSegments>;

enum class Strength : uint8_t { kNone, kInter, kIntra };

bool moves_apart(const Motion& a, const Motion& b) {
  const auto far = [&](int h) {
    return std::abs(a.vectors[h].x - b.vectors[h].x) >= kPixel / 2 ||
           std::abs(a.vectors[h].y - b.vectors[h].y) >= kPixel / 2;
  };
  return !a.has_references_of(b) || far(0) || far(1);
}

inline Strength strength_between(const Cell& before, const Cell& after, int plane) {
  if (before.is_intra() || after.is_intra()) return Strength::kIntra;
  if (((before.coded_planes | after.coded_planes) >> plane & 1) != 0) return Strength::kInter;
  return plane == 0 && moves_apart(before.motion, after.motion) ? Strength::kInter : Strength::kNone;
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

/// Filters the edges of one direction in one plane.
template <class Pixel, bool Vertical>
class EdgeFilter {
 public:
  EdgeFilter(const Kernels<Pixel>& kernels, const Frame& frame, int plane)
      : filter_(Vertical ? kernels.deblock.vertical_edge : kernels.deblock.horizontal_edge),
        frame_(frame),
        samples_(frame.picture().plane<Pixel>(plane)),
        plane_(plane),
        shift_across_(Vertical ? frame.geometry().shift_x(plane) : frame.geometry().shift_y(plane)),
        shift_along_(Vertical ? frame.geometry().shift_y(plane) : frame.geometry().shift_x(plane)) {}

  void filter(const Block& block) const {
    const BlockRect& rect = block.rect();
    const int position = Vertical ? rect.x : rect.y;
    const int start = Vertical ? rect.y : rect.x;
    const int end = Vertical ? rect.bottom() : rect.right();
    if (position > 0) filter_edge(position, start, end);
    if (plane_ == 0 && block.luma_split != Split::kNone && is_halved(frame_.cells().at(rect.x, rect.y))) {
      filter_edge(position + (Vertical ? rect.width : rect.height) / 2, start, end);
    }
  }

 private:
  static bool is_halved(const Cell& cell) { return Vertical ? cell.luma_halved_across : cell.luma_halved_down; }

  bool is_wide(const Cell& cell) const {
    const int side = Vertical ? cell.width() : cell.height();
    return side >> (shift_across_ + (plane_ == 0 && is_halved(cell) ? 1 : 0)) >= kWideBlock;
  }

  EdgeSegment segment_between(const Cell& before, const Cell& after) const {
    const Strength strength = strength_between(before, after, plane_);
    if (strength == Strength::kNone) return {};
    const int qp = frame_.plane_qp((before.qp + after.qp + 1) / 2, plane_);
    EdgeSegment segment = kSegments<Pixel>[strength == Strength::kIntra ? 1 : 0][qp];
    segment.wide = is_wide(before) && is_wide(after);
    return segment;
  }

  /// The arguments are in luma samples.
  void filter_edge(int position, int start, int end) const {
    if ((position >> shift_across_) % kGrid != 0) return;
    const CellGrid& cells = frame_.cells();
    const int segments_per_cell = (kMinBlockSize >> shift_along_) / kSegmentLength;
    const int run = kRunLength << shift_along_;
    // Runs are aligned so that none reaches into a row of superblocks that another thread may be writing.
    for (int run_start = start & -run; run_start < end; run_start += run) {
      EdgeSegments segments{};
      bool any = false;
      for (int along = std::max(start, run_start); along < std::min(end, run_start + run); along += kMinBlockSize) {
        const EdgeSegment segment = Vertical
                                        ? segment_between(cells.at(position - 1, along), cells.at(position, along))
                                        : segment_between(cells.at(along, position - 1), cells.at(along, position));
        const int first = (along - run_start) / kMinBlockSize * segments_per_cell;
        segments[first] = segments[first + segments_per_cell - 1] = segment;
        any |= segment.max_change != 0;
      }
      if (!any) continue;
      const int across = position >> shift_across_;
      filter_(
          Vertical ? samples_.at(across, run_start >> shift_along_) : samples_.at(run_start >> shift_along_, across),
          segments);
    }
  }

  void (*filter_)(PlaneView<Pixel>, const EdgeSegments&);
  const Frame& frame_;
  PlaneView<Pixel> samples_;
  int plane_;
  int shift_across_;
  int shift_along_;
};

template <bool Vertical, class Pixel>
void filter_edges(const Kernels<Pixel>& kernels, const Frame& frame, int row) {
  for (int plane = 0; plane < frame.geometry().planes(); ++plane) {
    const EdgeFilter<Pixel, Vertical> edges(kernels, frame, plane);
    for (int column = 0; column < frame.tree().columns(); ++column) {
      for (const Block& block : frame.superblock(column, row).blocks) edges.filter(block);
    }
  }
}

}  // namespace

template <class Pixel>
void deblock_row(const Kernels<Pixel>& kernels, const Frame& frame, int row) {
  if (!frame.uses(Tool::kDeblock)) return;
  filter_edges<true>(kernels, frame, row);
  filter_edges<false>(kernels, frame, row);
}

template void deblock_row(const Kernels<uint8_t>&, const Frame&, int);
template void deblock_row(const Kernels<uint16_t>&, const Frame&, int);

}  // namespace zoe
