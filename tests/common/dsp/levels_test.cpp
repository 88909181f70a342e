#include <gtest/gtest.h>

#include "tests/common/dsp/workloads.h"

namespace zoe::test {
namespace {

template <class Pixel>
void expect_scalar_results(const Workload<Pixel>& workload, CpuLevel level) {
  uint64_t seed = 0;
  for (const Size size : workload.sizes) {
    for (const Texture texture : {Texture::kSmooth, Texture::kNoise, Texture::kExtreme, Texture::kStripes}) {
      for (int repeat = 0; repeat < workload.repeats; ++repeat) {
        Rig expected(texture, ++seed);
        Rig actual(texture, seed);
        workload.prepare(expected, size)(kernels_for<Pixel>(CpuLevel::kScalar));
        workload.prepare(actual, size)(kernels_for<Pixel>(level));
        ASSERT_TRUE(actual == expected) << workload.name << " differs at " << size.width << "x" << size.height
                                        << " with texture " << static_cast<int>(texture) << " and seed " << seed;
      }
    }
  }
}

class VectorKernels : public testing::TestWithParam<CpuLevel> {
 protected:
  template <class Pixel>
  void compare_all() {
    if (GetParam() > best_cpu_level()) GTEST_SKIP() << "this machine has no " << name_of(GetParam());
    for (const auto& workload : all_workloads<Pixel>()) expect_scalar_results(workload, GetParam());
  }
};

TEST_P(VectorKernels, ChangeMemoryExactlyAsScalarOnesAt8Bits) { compare_all<uint8_t>(); }
TEST_P(VectorKernels, ChangeMemoryExactlyAsScalarOnesAt10Bits) { compare_all<uint16_t>(); }

INSTANTIATE_TEST_SUITE_P(Levels, VectorKernels, testing::Values(CpuLevel::kAvx2, CpuLevel::kAvx512),
                         [](const auto& level) { return std::string(name_of(level.param)); });

}  // namespace
}  // namespace zoe::test
