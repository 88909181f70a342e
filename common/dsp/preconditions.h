#pragma once

#include <cassert>
#include <span>

#include "common/dsp/kernels.h"

/// What the kernels' comments demand of their arguments, as far as it can be told without reading samples. Every
/// version of a kernel asserts its own where it starts.
namespace zoe::accepts {

/// Both sides are powers of two from `smallest` to `largest`.
bool block(Size size, int smallest = 4, int largest = kSuperblockSize);

bool sad(Size size);
bool satd(Size size);
bool sse(Size size);

bool interpolation(Size size, int length, const FilterTaps& taps);
bool blend(Size size, int weight);
bool wedge_blend(Size size, const wedge::Line& line);
bool angular(Size size, const IntraDirection& direction);

bool forward(const Transform& transform);
bool inverse(const Transform& transform, Size extent);
bool last_above(int count);
bool load_group(const trellis::Group& group);
bool search_group(const trellis::Group& group);

bool edge(const EdgeSegments& segments);
template <class Pixel>
bool wiener_luma(const wiener::Input<Pixel>& input);
template <class Pixel>
bool wiener_chroma(const wiener::Input<Pixel>& input);

bool hidden_layer(const neural::Layer& layer);
bool last_layer(const neural::Layer& layer);
bool corrections(const neural::Corrections& corrections);
bool halve(Size size);
bool sad_row(int count);
template <class Pixel>
bool temporal_filter(Size size, std::span<const TemporalNeighbour<Pixel>> neighbours, int tolerance);
bool mix(Size size);

}  // namespace zoe::accepts
