#pragma once

#include "lab/textbook/coders/prefix_code.h"

namespace zoe::textbook {

CodeLengths shannon_fano_lengths(const Histogram& histogram);

}  // namespace zoe::textbook
