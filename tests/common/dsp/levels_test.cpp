#include <gtest/gtest.h>

#include "common/error.h"
#include "tests/common/dsp/workloads.h"

namespace zoe::test {
namespace {

template <class Pixel>
void expect_scalar_results(const Workload<Pixel>& workload) {
  uint64_t seed = 0;
  for (const Size size : workload.sizes) {
    for (int trial = 0; trial < 4 * workload.repeats; ++trial) {
      const Texture texture =
          std::array{Texture::kSmooth, Texture::kNoise, Texture::kExtreme, Texture::kStripes}[trial % 4];
      Rig rig(texture, ++seed);
      const auto call = workload.prepare(rig, size);
      const Rig::Snapshot before = rig.snapshot();
      call(kernels_for<Pixel>(CpuLevel::kScalar));
      const Rig::Snapshot expected = rig.snapshot();
      for (int index = 1; index <= static_cast<int>(best_cpu_level()); ++index) {
        const auto level = static_cast<CpuLevel>(index);
        rig.restore(before);
        call(kernels_for<Pixel>(level));
        ASSERT_TRUE(rig.snapshot() == expected) << workload.name << " differs with " << name_of(level) << " at "
                                                << size.width << "x" << size.height << " in trial " << trial;
      }
    }
  }
}

template <class Pixel>
void compare_all() {
  if (best_cpu_level() == CpuLevel::kScalar) GTEST_SKIP() << "this machine runs no vector kernels";
  for (const auto& workload : all_workloads<Pixel>()) expect_scalar_results(workload);
}

TEST(VectorKernels, ChangeMemoryExactlyAsScalarOnesAt8Bits) { compare_all<uint8_t>(); }
TEST(VectorKernels, ChangeMemoryExactlyAsScalarOnesAt10Bits) { compare_all<uint16_t>(); }

TEST(CpuLevels, EachThatTheMachineHasIsKnownByNameAndHasItsOwnKernels) {
  EXPECT_EQ(parse_cpu_level("auto"), best_cpu_level());
  EXPECT_THROW(parse_cpu_level("mmx"), UsageError);
  for (int index = 1; index <= static_cast<int>(best_cpu_level()); ++index) {
    const auto level = static_cast<CpuLevel>(index);
    EXPECT_EQ(parse_cpu_level(name_of(level)), level);
    EXPECT_NE(kernels_for<uint8_t>(level).distortion.sad,
              kernels_for<uint8_t>(static_cast<CpuLevel>(index - 1)).distortion.sad);
  }
}

}  // namespace
}  // namespace zoe::test
