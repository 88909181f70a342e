#pragma once

#include <memory>
#include <vector>

#include "common/cpu.h"
#include "common/grain/grain.h"
#include "common/picture.h"
#include "common/pool.h"

namespace zoe {

/// Film grain synthesis: covers a picture with patches cut at random from a swatch of coloured noise. Grain is added to
/// what is shown, and never to a reference.
class GrainSynthesiser {
 public:
  GrainSynthesiser(const Geometry& geometry, CpuLevel cpu) : cpu_(cpu), pool_(geometry) {}

  /// Without visible grain, the picture is passed through.
  std::shared_ptr<const Picture> add(const Grain& grain, std::shared_ptr<const Picture> picture);

 private:
  struct Swatch {
    Grain::Shape shape{};
    std::vector<int16_t> noise;
  };

  PlaneView<const int16_t> swatch_for(const Grain& grain, int plane);
  template <class Pixel>
  void add_to_plane(const Grain& grain, int plane, const Picture& input, Picture& output);

  CpuLevel cpu_;
  Pool<Picture> pool_;
  std::array<Swatch, 2> swatches_;
};

}  // namespace zoe
