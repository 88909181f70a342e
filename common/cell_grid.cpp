#include "common/cell_grid.h"

#include "common/predict/wedge_shapes.h"
#include "common/prefetch.h"

namespace zoe {
namespace {

Cell common_cell(const Block& block) {
  Cell cell;
  cell.motion = block.motion;
  cell.intra_mode = block.is_intra() ? block.intra_modes[block.luma_parts() - 1] : kPlanarMode;
  cell.qp = block.qp;
  cell.mode = block.mode;
  cell.skipped = block.is_skipped();
  cell.warped = block.warped;
  cell.coded_planes =
      (block.has_luma_levels() ? 1 : 0) | (block.chroma[0].coded ? 2 : 0) | (block.chroma[1].coded ? 4 : 0);
  cell.width_class = log2_of(block.rect().width / kMinBlockSize);
  cell.height_class = log2_of(block.rect().height / kMinBlockSize);
  cell.luma_halved_across = block.luma_split == Split::kQuad || block.luma_split == Split::kVertical;
  cell.luma_halved_down = block.luma_split == Split::kQuad || block.luma_split == Split::kHorizontal;
  cell.chroma_from_luma = is_from_luma(block.chroma_mode);
  return cell;
}

}  // namespace

void CellGrid::prefetch_superblock(int column, int row) const {
  constexpr int kSide = kSuperblockSize / kMinBlockSize;
  const int count = std::min(kSide, columns_ - column * kSide);
  size_t first = index(column * kSuperblockSize, row * kSuperblockSize);
  for (int y = 0; y < kSide && first < cells_.size(); ++y, first += columns_) prefetch(&cells_[first], count);
}

void CellGrid::store(const Block& block) {
  const BlockRect& rect = block.rect();
  const Cell cell = common_cell(block);
  Cell* row = &cells_[index(rect.x, rect.y)];
  for (int y = 0; y < rect.height; y += kMinBlockSize, row += columns_)
    std::fill_n(row, rect.width / kMinBlockSize, cell);
  if (block.warped) store_warped_motion(block);
  if (block.wedge.present) store_wedge_motion(block);
}

void CellGrid::store_concealed(const Block& block) {
  store(block);
  const BlockRect& rect = block.rect();
  for (int y = rect.y; y < rect.bottom(); y += kMinBlockSize) {
    for (int x = rect.x; x < rect.right(); x += kMinBlockSize) cells_[index(x, y)].concealed = true;
  }
}

void CellGrid::set_qp(const Block& block) {
  const BlockRect& rect = block.rect();
  if (at(rect.x, rect.y).qp == block.qp) return;
  for (int y = rect.y; y < rect.bottom(); y += kMinBlockSize) {
    for (int x = rect.x; x < rect.right(); x += kMinBlockSize) cells_[index(x, y)].qp = block.qp;
  }
}

void CellGrid::store_wedge_motion(const Block& block) {
  const BlockRect& rect = block.rect();
  const wedge::Line line = wedge_line(rect.size(), block.wedge.shape);
  for (int y = kMinBlockSize / 2; y < rect.height; y += kMinBlockSize) {
    for (int x = kMinBlockSize / 2; x < rect.width; x += kMinBlockSize) {
      if (line.distance(x, y) > 0) cells_[index(rect.x + x, rect.y + y)].motion = block.wedge.motion;
    }
  }
}

void CellGrid::store_warped_motion(const Block& block) {
  const BlockRect& rect = block.rect();
  for (int y = 0; y < rect.height; y += kMinBlockSize) {
    for (int x = 0; x < rect.width; x += kMinBlockSize) {
      const size_t i = index(rect.x + x, rect.y + y);
      warps_.as<Warps>()[i] = block.warps;
      for (int h = 0; h < block.motion.hypotheses(); ++h) {
        cells_[i].motion.vectors[h] = block.warps[h].at(block.motion.vectors[h], x + (kMinBlockSize - rect.width) / 2,
                                                        y + (kMinBlockSize - rect.height) / 2);
      }
    }
  }
}

}  // namespace zoe
