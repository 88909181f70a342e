#include "tests/common/dsp/rig.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <new>

namespace zoe::test {
namespace {
constexpr std::align_val_t kAlignment{64};
}

uint32_t Rig::next() {
  state_ = state_ * 6364136223846793005U + 1442695040888963407U;
  return state_ >> 32;
}

int Rig::uniform(Range range) {
  return range.low + static_cast<int>(uint64_t{next()} * (range.high - range.low + 1) >> 32);
}

int Rig::any(Range range) {
  switch (uniform({0, 7})) {
    case 0: return range.low;
    case 1: return range.high;
    default: return uniform(range);
  }
}

std::vector<int> Rig::paint(int stride, int count, Range range) {
  const int span = range.high - range.low;
  const int level = uniform(range);
  const int noise = span * vary(2, {0, 3}) / 255;
  const int step = span * vary(3, {0, 12}) / 255;
  const uint32_t columns = any({0, 7});
  const uint32_t rows = any({0, 7});
  const int phase = uniform({0, 1});
  const auto sample = [&](int x, int y) {
    switch (texture_) {
      case Texture::kNoise: return uniform(range);
      case Texture::kExtreme: return range.low + span * uniform({0, 1});
      case Texture::kStripes: return range.low + span * ((std::popcount((x & columns) ^ (y & rows)) + phase) % 2);
      default: return std::clamp(level + step * ((x / 8 + y / 8) % 2) + uniform({0, noise}), range.low, range.high);
    }
  };
  std::vector<int> values(count);
  int* value = values.data();
  for (int y = 0; y * stride < count; ++y) {
    for (int x = 0; x < stride && y * stride + x < count; ++x) *value++ = sample(x, y);
  }
  return values;
}

void Rig::Free::operator()(char* memory) const { operator delete(memory, kAlignment); }

void* Rig::allocate(size_t size) {
  auto* memory = static_cast<char*>(operator new(size, kAlignment));
  buffers_.push_back({std::unique_ptr<char, Free>(memory), size});
  return std::memset(memory, 0, size);
}

Rig::Snapshot Rig::snapshot() const {
  Snapshot snapshot;
  for (const Buffer& buffer : buffers_) snapshot.append(buffer.memory.get(), buffer.size);
  return snapshot;
}

void Rig::restore(const Snapshot& snapshot) {
  size_t position = 0;
  for (const Buffer& buffer : buffers_) position += snapshot.copy(buffer.memory.get(), buffer.size, position);
}

}  // namespace zoe::test
