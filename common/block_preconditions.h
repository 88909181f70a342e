#pragma once

#include "common/frame.h"

/// What reconstruction demands of a block. The parser gives no other for any input, and nor may the encoder.
namespace zoe::accepts {

bool block_of(const Frame& frame, const Block& block);
/// From the highest rank down, each once, and none zero.
bool levels(std::span<const Level> levels, Size frequencies);

}  // namespace zoe::accepts
