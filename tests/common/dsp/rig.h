#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "common/plane_view.h"

namespace zoe::test {

enum class Texture : uint8_t {
  kTypical,  ///< Like video, in aligned rows. For timing.
  kSmooth,   ///< Flat patches with small steps between them and a little noise.
  kNoise,    ///< Any value.
  kExtreme,  ///< Only the lowest and highest value, at random.
  kStripes,  ///< The same in a regular pattern, which drives sums to their limits.
};

struct Range {
  int low = 0;
  int high = 0;
};

/// Makes and owns the inputs and outputs of one call to a kernel. They depend only on the texture and the seed.
class Rig {
 public:
  /// The bytes that a kernel may read past the right of its samples.
  static constexpr int kOverread = 32;

  Rig(Texture texture, uint64_t seed) : texture_(texture), state_(seed) {}

  bool is_typical() const { return texture_ == Texture::kTypical; }

  /// Any value of the range; its ends are likelier than the rest.
  int any(Range range);
  /// The same, but `typical` for timing.
  int vary(int typical, Range range) { return is_typical() ? typical : any(range); }

  /// Textured rows with no gap between them.
  template <class Sample>
  Sample* packed(Size size, Range range) {
    return filled<Sample>(size, size.area() + kOverread / static_cast<int>(sizeof(Sample)), range);
  }

  /// A textured block with `margin` samples on every side, and then no more memory than a kernel may read.
  template <class Sample>
  PlaneView<Sample> plane(Size size, Range range, int margin = 0, int overread = kOverread / sizeof(Sample)) {
    const Size padded{size.width + 2 * margin, size.height + 2 * margin};
    const int stride = is_typical() ? kTypicalStride : padded.width + any({1, 40});
    const int lead = is_typical() ? 0 : stride + any({0, 31});
    const int count = lead + (padded.height - 1) * stride + padded.width + overread;
    return PlaneView<Sample>{filled<Sample>({stride, padded.height}, count, range) + lead, stride}.at(margin, margin);
  }

  /// Zeroed objects.
  template <class T>
  T* make(int count = 1) {
    return static_cast<T*>(allocate(count * sizeof(T)));
  }

  /// A copy of all the memory, including that around the blocks.
  using Snapshot = std::string;
  Snapshot snapshot() const;
  void restore(const Snapshot& snapshot);

 private:
  static constexpr int kTypicalStride = 192;

  struct Free {
    void operator()(char* memory) const;
  };
  struct Buffer {
    std::unique_ptr<char, Free> memory;
    size_t size;
  };

  template <class Sample>
  Sample* filled(Size size, int count, Range range) {
    const std::vector<int> values = paint(size.width, count, range);
    auto* samples = make<Sample>(count);
    for (int i = 0; i < count; ++i) samples[i] = static_cast<Sample>(values[i]);
    return samples;
  }

  uint32_t next();
  int uniform(Range range);
  std::vector<int> paint(int stride, int count, Range range);
  void* allocate(size_t size);

  Texture texture_;
  uint64_t state_;
  std::vector<Buffer> buffers_;
};

}  // namespace zoe::test
