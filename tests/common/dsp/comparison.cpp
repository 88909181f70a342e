#include "tests/common/dsp/comparison.h"

#include <optional>

#include "tests/common/dsp/workloads.h"

namespace zoe::test {
namespace {

template <class Pixel>
std::optional<std::string> first_difference(const Workload<Pixel>& workload, std::span<const CpuLevel> levels) {
  constexpr std::array kTextures{Texture::kSmooth, Texture::kNoise, Texture::kExtreme, Texture::kStripes};
  uint64_t seed = 0;
  for (const Size size : workload.sizes) {
    for (size_t trial = 0; trial < kTextures.size() * workload.repeats; ++trial) {
      Rig rig(kTextures[trial % kTextures.size()], ++seed);
      const auto call = workload.prepare(rig, size);
      const Rig::Snapshot before = rig.snapshot();
      call(kernels_for<Pixel>(CpuLevel::kScalar));
      const Rig::Snapshot expected = rig.snapshot();
      for (const CpuLevel level : levels) {
        rig.restore(before);
        call(kernels_for<Pixel>(level));
        if (rig.snapshot() == expected) continue;
        return workload.name + "/" + std::to_string(kBitDepth<Pixel>) + "bit/" + std::to_string(size.width) + "x" +
               std::to_string(size.height) + "/" + std::string(name_of(level)) + " differs in trial " +
               std::to_string(trial);
      }
    }
  }
  return std::nullopt;
}

}  // namespace

template <class Pixel>
std::vector<std::string> differences_from_scalar(std::span<const CpuLevel> levels) {
  std::vector<std::string> differences;
  for (const Workload<Pixel>& workload : all_workloads<Pixel>()) {
    if (const auto difference = first_difference(workload, levels)) differences.push_back(*difference);
  }
  return differences;
}

template std::vector<std::string> differences_from_scalar<uint8_t>(std::span<const CpuLevel>);
template std::vector<std::string> differences_from_scalar<uint16_t>(std::span<const CpuLevel>);

}  // namespace zoe::test
