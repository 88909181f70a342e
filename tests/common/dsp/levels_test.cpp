#include <gmock/gmock.h>

#include "common/dsp/kernels.h"
#include "common/error.h"
#include "tests/common/dsp/comparison.h"

namespace zoe::test {
namespace {

template <class Pixel>
void compare_all() {
  const auto vector_levels = usable_cpu_levels().subspan(1);
  if (vector_levels.empty()) GTEST_SKIP() << "this machine runs no vector kernels";
  EXPECT_THAT(differences_from_scalar<Pixel>(vector_levels), testing::IsEmpty());
}

TEST(VectorKernels, ChangeMemoryExactlyAsScalarOnesAt8Bits) { compare_all<uint8_t>(); }
TEST(VectorKernels, ChangeMemoryExactlyAsScalarOnesAt10Bits) { compare_all<uint16_t>(); }

TEST(CpuLevels, EachThatTheMachineHasIsKnownByNameAndHasItsOwnKernels) {
  EXPECT_EQ(parse_cpu_level("auto"), best_cpu_level());
  const auto levels = usable_cpu_levels();
  for (size_t i = 1; i < levels.size(); ++i) {
    EXPECT_EQ(parse_cpu_level(name_of(levels[i])), levels[i]);
    EXPECT_NE(kernels_for<uint8_t>(levels[i]).distortion.sad, kernels_for<uint8_t>(levels[i - 1]).distortion.sad);
  }
}

TEST(CpuLevels, ThoseOfOtherMachinesAreRefused) {
  EXPECT_THROW(parse_cpu_level("mmx"), UsageError);
  EXPECT_THROW(parse_cpu_level(best_cpu_level() == CpuLevel::kNeon ? "sse4" : "neon"), UsageError);
}

}  // namespace
}  // namespace zoe::test
