// Compares a level's kernels with the scalar ones, in builds for which there is no GoogleTest: check_kernels CPU_LEVEL

#include <cstdio>
#include <exception>

#include "common/dsp/kernels.h"
#include "tests/common/dsp/comparison.h"

namespace {

template <class Pixel>
bool equals_scalar(zoe::CpuLevel level) {
  if (zoe::kernels_for<Pixel>(level).distortion.sad == zoe::kernels_for<Pixel>(zoe::CpuLevel::kScalar).distortion.sad) {
    std::puts("the level has no kernels of its own");
    return false;
  }
  const std::vector<std::string> differences = zoe::test::differences_from_scalar<Pixel>({&level, 1});
  for (const std::string& difference : differences) std::puts(difference.c_str());
  std::printf("%zu workloads differ at %d bits\n", differences.size(), zoe::kBitDepth<Pixel>);
  return differences.empty();
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::puts("usage: check_kernels CPU_LEVEL");
    return 2;
  }
  const zoe::CpuLevel level = zoe::parse_cpu_level(argv[1]);
  const bool at_8_bits = equals_scalar<uint8_t>(level);
  const bool at_10_bits = equals_scalar<uint16_t>(level);
  return at_8_bits && at_10_bits ? 0 : 1;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
