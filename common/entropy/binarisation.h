#pragma once

#include <algorithm>
#include <cstdlib>

#include "common/dsp/pixel.h"
#include "common/entropy/coder.h"
#include "common/entropy/context_layout.h"

/// Ways to code a number as flags and bits. Where there are more flags than contexts, the last context is used again.
namespace zoe {

/// A number from 0 to `max`, as that many set flags.
template <Coder C>
int code_unary(C& coder, contexts::Group group, int max, int value) {
  int result = 0;
  while (result < max && coder.flag(group[std::min(result, group.count - 1)], value > result)) ++result;
  return result;
}

/// One of `count` equally likely numbers.
template <Coder C>
int code_uniform(C& coder, int count, int value) {
  const int length = log2_of(count);
  const int short_codes = (2 << length) - count;
  const int prefix = static_cast<int>(coder.bits(length, value < short_codes ? value : (value + short_codes) >> 1));
  if (prefix < short_codes) return prefix;
  return 2 * prefix + static_cast<int>(coder.bits(1, value + short_codes)) - short_codes;
}

/// An Exp-Golomb code with an adaptive prefix, for a number below 2^16 - 2^order.
template <Coder C>
int code_golomb(C& coder, contexts::Group group, int order, int value) {
  const int shifted = value + (1 << order);
  const int length = order + code_unary(coder, group, 15 - order, C::kReads ? 0 : log2_of(shifted) - order);
  return (1 << length) + static_cast<int>(coder.bits(length, shifted)) - (1 << order);
}

template <Coder C>
int code_sign(C& coder, int magnitude, int value) {
  return coder.bits(1, value < 0) != 0 ? -magnitude : magnitude;
}

template <Coder C>
int code_signed_golomb(C& coder, contexts::Group group, int value) {
  const int magnitude = code_golomb(coder, group, 0, std::abs(value));
  return magnitude == 0 ? 0 : code_sign(coder, magnitude, value);
}

}  // namespace zoe
