#include "common/dsp/preconditions.h"

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace zoe::accepts {
namespace {

bool within(int value, int low, int high) { return value >= low && value <= high; }

bool is_power_of_two(int side, int smallest, int largest = kSuperblockSize) {
  return within(side, smallest, largest) && std::has_single_bit(static_cast<unsigned>(side));
}

bool is_multiple(int side, int unit) { return within(side, unit, kSuperblockSize) && side % unit == 0; }

bool is_filter(std::span<const int8_t> taps) {
  int sum = 0;
  int magnitudes = 0;
  for (const int8_t tap : taps) {
    sum += tap;
    magnitudes += std::abs(tap);
  }
  return sum == 1 << kFilterBits && magnitudes <= 2 << kFilterBits;
}

template <class Pixel>
bool is_wiener_input(const wiener::Input<Pixel>& input, int unit) {
  return is_multiple(input.size.width, unit) && is_multiple(input.size.height, unit) && input.limit >= 0;
}

}  // namespace

bool block(Size size, int smallest, int largest) {
  return is_power_of_two(size.width, smallest, largest) && is_power_of_two(size.height, smallest, largest);
}

bool sad(Size size) { return is_power_of_two(size.width, 8) && is_multiple(size.height, 4); }
bool satd(Size size) { return is_power_of_two(size.width, 8) && is_multiple(size.height, 8); }
bool sse(Size size) { return is_power_of_two(size.width, 4) && is_multiple(size.height, 4); }

bool interpolation(Size size, int length, const FilterTaps& taps) {
  const auto is_absent_or_filter = [length](const int8_t* first) {
    return first == nullptr || is_filter({first, first + length});
  };
  return block(size) && is_absent_or_filter(taps.horizontal) && is_absent_or_filter(taps.vertical);
}

bool blend(Size size, int weight) { return block(size) && within(weight, 0, kFullWeight); }

bool wedge_blend(Size size, const wedge::Line& line) {
  const auto fits = [&](int x, int y) { return std::abs(line.distance(x, y)) < 1 << 14; };
  const int right = size.width - 1;
  const int bottom = size.height - 1;
  return block(size) && fits(0, 0) && fits(right, 0) && fits(0, bottom) && fits(right, bottom);
}

bool angular(Size size, const IntraDirection& direction) {
  return block(size) && direction.slope >= -32 && within(direction.edge_scale, -1, direction.slope < 0 ? -1 : 2) &&
         direction.filters != nullptr;
}

bool forward(const Transform& transform) {
  const auto has_basis = [](int points, Basis basis) { return points < kSuperblockSize || basis == Basis::kCosine; };
  return block(transform.size) && has_basis(transform.size.width, transform.horizontal) &&
         has_basis(transform.size.height, transform.vertical);
}

bool inverse(const Transform& transform, Size extent) {
  const Size most = transform.frequencies();
  return forward(transform) && within(extent.width, 1, most.width) && within(extent.height, 1, most.height);
}

bool last_above(int count) { return count > 0 && count % kGroupSize == 0; }

bool load_group(const trellis::Group& group) { return within(group.first, 0, kGroupSize - 1); }

bool search_group(const trellis::Group& group) {
  if (!load_group(group)) return false;
  for (int position = 0; position <= group.first; ++position) {
    const bool may_start = (group.start_mask >> position & 1) != 0;
    if (may_start && group.start_levels[position] > 32) return false;
    if (group.magnitudes[position] > trellis::kMaxMagnitude || group.level_costs[position] == nullptr) return false;
  }
  return true;
}

bool edge(const EdgeSegments& segments) {
  return std::all_of(segments.begin(), segments.end(), [](const EdgeSegment& segment) {
    return within(segment.max_change, 0, 1023) && within(segment.flatness, 0, 1023) && within(segment.wide, 0, 1);
  });
}

template <class Pixel>
bool wiener_luma(const wiener::Input<Pixel>& input) {
  return is_wiener_input(input, 8);
}

template <class Pixel>
bool wiener_chroma(const wiener::Input<Pixel>& input) {
  return is_wiener_input(input, 4) && input.luma.data != nullptr && within(input.shift_x, 0, 1) &&
         within(input.shift_y, 0, 1);
}

bool hidden_layer(const neural::Layer& layer) { return layer.inputs % 2 == 0 && layer.outputs % 4 == 0; }

bool last_layer(const neural::Layer& layer) { return layer.inputs % 2 == 0 && layer.outputs == neural::kOutputs; }

bool corrections(const neural::Corrections& corrections) {
  return corrections.sites.width % 8 == 0 && corrections.strength > 0 && corrections.strength <= neural::kFullStrength;
}

bool halve(Size size) { return size.width > 0 && size.height > 0; }
bool mix(Size size) { return block(size, 4, 32); }

bool sad_row(int count) { return count > 0 && count % 8 == 0; }

template <class Pixel>
bool temporal_filter(Size size, std::span<const TemporalNeighbour<Pixel>> neighbours, int tolerance) {
  const auto has_weight = [](const auto& neighbour) { return within(neighbour.weight, 0, kTemporalUnitWeight); };
  return block(size, 8, 16) && within(tolerance, 2, 1023) && neighbours.size() <= kMaxTemporalNeighbours &&
         std::all_of(neighbours.begin(), neighbours.end(), has_weight);
}

template bool wiener_luma(const wiener::Input<uint8_t>&);
template bool wiener_luma(const wiener::Input<uint16_t>&);
template bool wiener_chroma(const wiener::Input<uint8_t>&);
template bool wiener_chroma(const wiener::Input<uint16_t>&);
template bool temporal_filter(Size, std::span<const TemporalNeighbour<uint8_t>>, int);
template bool temporal_filter(Size, std::span<const TemporalNeighbour<uint16_t>>, int);

}  // namespace zoe::accepts
