#include "common/residual/scan.h"

namespace zoe {
namespace {

constexpr int kSides = 4;  // 4, 8, 16 and 32.

Scan make_scan(Size size) {
  Scan scan{};
  const int columns = size.width / kGroupSide;
  const int rows = size.height / kGroupSide;
  int rank = 0;
  for (int diagonal = 0; diagonal < columns + rows - 1; ++diagonal) {
    for (int row = std::min(diagonal, rows - 1); row >= 0 && diagonal - row < columns; --row) {
      for (const ScanPoint point : kGroupScan) {
        const int x = (diagonal - row) * kGroupSide + point.x;
        const int y = row * kGroupSide + point.y;
        scan.points[rank] = {static_cast<uint8_t>(x), static_cast<uint8_t>(y)};
        scan.offsets[rank] = static_cast<uint16_t>(y * size.width + x);
        scan.ranks[y * size.width + x] = static_cast<int16_t>(rank++);
      }
    }
  }
  int position = 0;
  for (int diagonal = 0; diagonal < size.width + size.height - 1; ++diagonal) {
    for (int step = 0; step <= diagonal; ++step) {
      const int x = diagonal % 2 == 0 ? step : diagonal - step;
      const int y = diagonal - x;
      if (x < size.width && y < size.height) scan.zigzag[position++] = scan.ranks[y * size.width + x];
    }
  }
  return scan;
}

}  // namespace

const Scan& scan_of(Size frequencies) {
  static const auto kScans = [] {
    std::array<Scan, kSides * kSides> scans{};
    for (int i = 0; i < kSides * kSides; ++i)
      scans[i] = make_scan({kGroupSide << i % kSides, kGroupSide << i / kSides});
    return scans;
  }();
  return kScans[(log2_of(frequencies.height) - 2) * kSides + log2_of(frequencies.width) - 2];
}

}  // namespace zoe
