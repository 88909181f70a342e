#pragma once

#include <memory>
#include <vector>

#include "common/dsp/kernels.h"
#include "common/frame.h"

namespace zoe {

/// Only in 4:2:0 does a site have one sample of each chroma plane. In other formats luma is filtered alone.
inline bool has_neural_chroma(const Frame& frame) { return frame.geometry().chroma == ChromaFormat::k420; }

/// What the neural loop filter sees of a frame: its deblocked samples, their prediction, and how its blocks were coded.
template <class Pixel>
class NeuralInput {
 public:
  /// The frame's reconstruction must fill `prediction`.
  NeuralInput(const Kernels<Pixel>& kernels, const Frame& frame, std::shared_ptr<Picture> prediction,
              FramePools& pools);

  /// Call once a row of superblocks is deblocked. The row above can then be described.
  void keep(int row);

  const Picture& deblocked() const { return *deblocked_; }

  /// `sites` may reach past the picture. The first map of `factors` is worked in, and the second gets the sites'
  /// scales.
  void describe(const BlockRect& sites, neural::Sheet inputs, neural::Sheet factors) const;

 private:
  /// Of a square of 2x2 sites, which is the smallest transform.
  struct Coding {
    uint8_t qp;
    uint8_t kind : 2;  ///< 2 if it is intra, plus 1 if it has levels.
    bool starts_across : 1;
    bool starts_down : 1;
  };

  static constexpr int kCodingSize = 4;

  void note_coding(const Block& block);
  void describe_coding(const BlockRect& sites, neural::Sheet inputs, neural::Sheet factors) const;
  neural::Evidence<Pixel> evidence(int plane, int x, int y) const;

  const neural::Kernels<Pixel>& kernels_;
  const Frame& frame_;
  std::shared_ptr<Picture> prediction_;
  std::shared_ptr<Picture> deblocked_;
  Size grid_;
  std::vector<Coding> codings_;
};

}  // namespace zoe
