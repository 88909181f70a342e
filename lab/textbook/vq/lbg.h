#pragma once

#include "lab/textbook/vq/codebook.h"

namespace zoe::textbook {

/// A codebook of 2^bits words for these vectors, or of fewer if fewer are enough to hold them all.
Vectors train_codebook(const Vectors& vectors, int bits);

}  // namespace zoe::textbook
