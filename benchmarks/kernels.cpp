#include <benchmark/benchmark.h>

#include "tests/common/dsp/workloads.h"

namespace zoe::test {
namespace {

/// Names are kernel/depth/size/level.
template <class Pixel>
void register_workloads() {
  for (const Workload<Pixel>& workload : all_workloads<Pixel>()) {
    for (const Size size : workload.sizes) {
      for (const CpuLevel level : usable_cpu_levels()) {
        const std::string name = workload.name + "/" + std::to_string(kBitDepth<Pixel>) + "bit/" +
                                 std::to_string(size.width) + "x" + std::to_string(size.height) + "/" +
                                 std::string(name_of(level));
        benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
          Rig rig(Texture::kTypical, 1);
          const auto call = workload.prepare(rig, size);
          const Kernels<Pixel>& kernels = kernels_for<Pixel>(level);
          for ([[maybe_unused]] const auto iteration : state) call(kernels);
        });
      }
    }
  }
}

}  // namespace
}  // namespace zoe::test

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  zoe::test::register_workloads<uint8_t>();
  zoe::test::register_workloads<uint16_t>();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
