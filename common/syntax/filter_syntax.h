#pragma once

#include "common/entropy/binarisation.h"
#include "common/frame.h"

namespace zoe {

template <Coder C>
void code_filter_weights(C& coder, int plane, FilterWeights& weights) {
  for (int tap = 0; tap < wiener::kTaps; ++tap) {
    const auto [x, y] = wiener::kLumaOffsets[tap];
    const int kind = plane > 0 ? 2 : (std::abs(x) <= 1 && std::abs(y) <= 1 ? 1 : 0);
    const int weight = code_signed_golomb(coder, contexts::kFilterWeight.part(kind, 6), weights[tap]);
    weights[tap] = static_cast<int8_t>(std::clamp(weight, -127, 127));
  }
}

/// Sets of weights are numbered in the order in which the classes first use them.
template <Coder C>
void code_filter(C& coder, int plane, WienerFilter& filter) {
  filter.limit_index = coder.bits(3, filter.limit_index);
  int count = 1;
  if (plane == 0 && coder.bits(1, filter.count > 1) != 0) {
    auto& index = filter.weights_of_class;
    for (int c = 1; c < wiener::kClasses; ++c) {
      if (coder.flag(contexts::kFilterClass[0], index[c] == index[c - 1])) {
        index[c] = index[c - 1];
      } else if (coder.flag(contexts::kFilterClass[1], index[c] == count)) {
        index[c] = count++;
      } else {
        index[c] = code_uniform(coder, count, index[c]);
      }
    }
  }
  filter.count = static_cast<uint8_t>(count);
  for (int i = 0; i < count; ++i) code_filter_weights(coder, plane, filter.weights[i]);
}

/// The filter that a source other than FilterSource::kSent stands for.
inline WienerFilter inherited_filter(const Frame& frame, int source, int plane) {
  if (frame.sequence().is_resilient()) {
    const int reference = std::max(source - FilterSource::kFirstReference, 0);
    const bool has_one = !frame.is_intra() && frame.refresh().shares_cycle(frame.distance(reference));
    return has_one ? frame.reference(reference).filters.planes[plane] : WienerFilter{};
  }
  const StoredFrame* from = source < FilterSource::kFirstReference
                                ? frame.predecessor()
                                : &frame.reference(source - FilterSource::kFirstReference);
  return from != nullptr ? from->filters.planes[plane] : WienerFilter{};
}

/// The filters of a frame that has not sent any.
inline WienerFilters handed_on_filters(const Frame& frame) {
  WienerFilters filters;
  for (int plane = 0; plane < frame.geometry().planes(); ++plane)
    filters.planes[plane] = inherited_filter(frame, FilterSource::kOff, plane);
  return filters;
}

inline int last_filter_source(const Frame& frame) {
  return frame.is_intra() ? FilterSource::kSent : FilterSource::kFirstReference + frame.reference_count() - 1;
}

template <Coder C>
int code_filter_source(C& coder, const Frame& frame, int plane, int source) {
  return code_unary(coder, contexts::kFilterSource.part(plane > 0 ? 1 : 0, 3), last_filter_source(frame), source);
}

/// For each plane, whether a slice's superblocks have a switch for its filter.
using SwitchedPlanes = std::array<bool, kMaxPlanes>;

/// The first slice has the filters. The others say only which are in use, so that they can be parsed without it.
template <Coder C>
SwitchedPlanes code_filters(C& coder, const Frame& frame, bool is_first_slice, WienerFilters& filters) {
  SwitchedPlanes switched{};
  for (int plane = 0; frame.uses(Tool::kWiener) && plane < frame.geometry().planes(); ++plane) {
    if (!is_first_slice) {
      switched[plane] = coder.bits(1, filters.is_on(plane)) != 0;
      if (switched[plane] && !filters.is_on(plane)) filters.sources[plane] = FilterSource::kPredecessor;
      continue;
    }
    filters.sources[plane] = code_filter_source(coder, frame, plane, filters.sources[plane]);
    switched[plane] = filters.is_on(plane);
    if (filters.sources[plane] == FilterSource::kSent) {
      if constexpr (C::kReads) filters.planes[plane] = {};
      code_filter(coder, plane, filters.planes[plane]);
    } else if constexpr (C::kReads) {
      filters.planes[plane] = inherited_filter(frame, filters.sources[plane], plane);
    }
  }
  return switched;
}

/// Which planes of a superblock are filtered.
template <Coder C>
void code_filter_switches(C& coder, Frame& frame, const SwitchedPlanes& switched, int column, int row) {
  if (frame.refresh().is_on_front(column, row)) return;
  const Node node = frame.tree().superblock(column, row);
  for (int plane = 0; plane < frame.geometry().planes(); ++plane) {
    if (!switched[plane]) continue;
    const int neighbours = (node.sees_left() && frame.superblock(column - 1, row).filtered[plane] ? 1 : 0) +
                           (node.sees_above() && frame.superblock(column, row - 1).filtered[plane] ? 1 : 0);
    bool& filtered = frame.superblock(column, row).filtered[plane];
    filtered = coder.flag(contexts::kFilterOn[plane * 3 + neighbours], filtered);
  }
}

}  // namespace zoe
