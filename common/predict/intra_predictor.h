#pragma once

#include <array>

#include "common/dsp/kernels.h"
#include "common/frame.h"

namespace zoe {

/// Predicts one block of one plane, in any number of modes, from the reconstructed samples along its edges.
template <class Pixel>
class IntraPredictor {
 public:
  IntraPredictor(const Kernels<Pixel>& kernels, const Frame& frame, const Node& node, int plane);

  void predict(int mode, PlaneView<Pixel> prediction);

 private:
  /// One edge, with its corner at index -1.
  class Edge {
   public:
    Pixel* start() { return samples_.data() + kMargin; }

   private:
    static constexpr int kMargin = IntraEdges<Pixel>::kEdgeMargin;
    std::array<Pixel, 2 * kSuperblockSize + 2 * kMargin> samples_;
  };

  void predict_planar(PlaneView<Pixel> prediction);
  void predict_angular(int mode, PlaneView<Pixel> prediction);

  const IntraKernels<Pixel>& kernels_;
  Size size_;
  bool is_luma_;
  bool is_enabled_;
  Edge above_;
  Edge left_;
};

/// The intra mode that a chroma mode other than those from luma stands for.
int chroma_intra_mode(const Block& block);

}  // namespace zoe
