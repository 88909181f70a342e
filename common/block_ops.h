#pragma once

#include <cstring>

#include "common/dsp/pixel.h"
#include "common/plane_view.h"

namespace zoe {

template <int Bytes, class Pixel>
void copy_rows(PlaneView<const Pixel> from, PlaneView<Pixel> to, int rows) {
  for (int y = 0; y < rows; ++y) std::memcpy(to.row(y), from.row(y), Bytes);
}

template <class Pixel>
void copy_block(std::type_identity_t<PlaneView<const Pixel>> from, PlaneView<Pixel> to, Size size) {
  // A length that the compiler knows becomes a few moves instead of a call.
  switch (size.width) {
    case 4: copy_rows<4 * sizeof(Pixel)>(from, to, size.height); break;
    case 8: copy_rows<8 * sizeof(Pixel)>(from, to, size.height); break;
    case 16: copy_rows<16 * sizeof(Pixel)>(from, to, size.height); break;
    case 32: copy_rows<32 * sizeof(Pixel)>(from, to, size.height); break;
    case 64: copy_rows<64 * sizeof(Pixel)>(from, to, size.height); break;
    default:
      for (int y = 0; y < size.height; ++y) std::memcpy(to.row(y), from.row(y), size.width * sizeof(Pixel));
  }
}

template <class Pixel>
void fill_grey(PlaneView<Pixel> block, Size size) {
  for (int y = 0; y < size.height; ++y) std::fill_n(block.row(y), size.width, kMidGrey<Pixel>);
}

/// Calls `visit` with each tile of a rectangle, row by row. The last ones may stick out.
template <class Visitor>
void for_each_tile(const BlockRect& rect, Size tile, Visitor visit) {
  for (int y = rect.y; y < rect.bottom(); y += tile.height) {
    for (int x = rect.x; x < rect.right(); x += tile.width) visit(BlockRect{x, y, tile.width, tile.height});
  }
}

}  // namespace zoe
