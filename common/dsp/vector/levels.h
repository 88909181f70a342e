#pragma once

#include "common/dsp/kernels.h"

// The sources in this folder are compiled once for each level, with ZOE_LEVEL naming its namespace.

namespace zoe::sse4 {
template <class Pixel>
void install(Kernels<Pixel>& kernels);
}

namespace zoe::avx2 {
template <class Pixel>
void install(Kernels<Pixel>& kernels);
}

namespace zoe::avx512 {
template <class Pixel>
void install(Kernels<Pixel>& kernels);
}

namespace zoe::neon {
template <class Pixel>
void install(Kernels<Pixel>& kernels);
}

namespace zoe::wasm {
template <class Pixel>
void install(Kernels<Pixel>& kernels);
}
