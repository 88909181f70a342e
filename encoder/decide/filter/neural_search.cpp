#include "encoder/decide/filter/neural_search.h"

#include <limits>

#include "common/entropy/bit_counter.h"
#include "common/syntax/neural_syntax.h"
#include "encoder/decide/filter/squared_error.h"

namespace zoe {
namespace {

/// Luma is one kind, and both chroma planes are the other.
StaticVector<int, 2> planes_of_kind(int kind) {
  StaticVector<int, 2> planes;
  for (int plane = kind; plane <= 2 * kind; ++plane) planes.push_back(plane);
  return planes;
}

}  // namespace

template <class Pixel>
NeuralSearch<Pixel>::NeuralSearch(const EncoderConfiguration& configuration, Frame& frame, const Picture& source,
                                  const QuantiserMap& quantiser_map, FramePools& pools)
    : configuration_(configuration),
      kernels_(kernels_for<Pixel>(configuration.settings.cpu)),
      frame_(frame),
      source_(source),
      quantiser_map_(quantiser_map),
      prediction_(pools.pictures.acquire()),
      reconstructor_(kernels_, frame, Sight::kAll, prediction_.get()),
      input_(kernels_, frame, prediction_, pools) {}

template <class Pixel>
void NeuralSearch<Pixel>::apply_row(int row, ContextSet contexts, NeuralFilter<Pixel>& filter) {
  const BlockTree& tree = frame_.tree();
  for (int first = 0; first < tree.columns(); first += NeuralFilter<Pixel>::kMaxSuperblocks) {
    const int end = std::min(first + NeuralFilter<Pixel>::kMaxSuperblocks, tree.columns());
    filter.infer(frame_, input_, row, first, end);
    for (int column = first; column < end; ++column) choose(column, row, contexts, filter);
  }
  const auto& observer = configuration_.settings.neural_observer;
  for (int column = 0; observer && has_neural_chroma(frame_) && column < tree.columns(); ++column) {
    const BlockRect rect = tree.superblock(column, row).rect;
    if (tree.clip(rect) == rect) observer(frame_.header(), example_of(rect, filter));
  }
}

template <class Pixel>
void NeuralSearch<Pixel>::choose(int column, int row, ContextSet& contexts, const NeuralFilter<Pixel>& filter) {
  const BlockRect rect = frame_.tree().clip(frame_.tree().superblock(column, row).rect);
  const NeuralChoices before = column > 0 ? frame_.superblock(column - 1, row).neural_choices : NeuralChoices{};
  for (int kind = 0; kind < (has_neural_chroma(frame_) ? 2 : 1); ++kind) {
    uint8_t& best = frame_.superblock(column, row).neural_choices[kind];
    float best_cost = std::numeric_limits<float>::max();
    for (int choice = 0; choice < std::ssize(kNeuralStrengths); ++choice) {
      BitCounter counter(contexts);
      code_neural_choice(counter, kind, before[kind], choice);
      const float cost =
          static_cast<float>(counter.rate()) / kBit + error_cost(rect, kind, kNeuralStrengths[choice], filter);
      if (cost >= best_cost) continue;
      best_cost = cost;
      best = static_cast<uint8_t>(choice);
    }
    ContextUpdater updater(contexts);
    code_neural_choice(updater, kind, before[kind], best);
    if (best == 0) continue;
    for (const int plane : planes_of_kind(kind)) {
      filter.correct(input_, rect, plane, kNeuralStrengths[best],
                     frame_.picture().template plane<Pixel>(plane).at(plane_rect(rect, frame_.geometry(), plane)));
    }
  }
}

template <class Pixel>
float NeuralSearch<Pixel>::error_cost(const BlockRect& superblock, int kind, int strength,
                                      const NeuralFilter<Pixel>& filter) const {
  alignas(64) std::array<Pixel, kSuperblockArea + 32> samples;
  const PlaneView<Pixel> corrected{samples.data(), kSuperblockSize};
  int64_t error = 0;
  for (const int plane : planes_of_kind(kind)) {
    const BlockRect rect = plane_rect(superblock, frame_.geometry(), plane);
    if (strength > 0) filter.correct(input_, superblock, plane, strength, corrected);
    error += squared_error<Pixel>(kernels_, source_.plane<Pixel>(plane).at(rect),
                                  strength > 0 ? corrected : input_.deblocked().template plane<Pixel>(plane).at(rect),
                                  rect.size());
  }
  return static_cast<float>(error) * quantiser_map_.error_weight(superblock) * quantiser_map_.plane_weight(kind) /
         (1 << 2 * kExtraBits<Pixel>);
}

template <class Pixel>
NeuralExample NeuralSearch<Pixel>::example_of(const BlockRect& superblock, NeuralFilter<Pixel>& filter) const {
  NeuralExample example{quantiser_map_.error_weight(superblock), {}, {}};
  const neural::Sheet inputs = filter.describe(input_, superblock, NeuralNetwork::kMaxMargin);
  for (int map = 0; map < neural::kInputs / 2; ++map)
    std::copy_n(inputs.map(map).data, example.inputs[map].size(), example.inputs[map].begin());

  const auto error_at = [&](int plane, int x, int y) {
    const BlockRect rect = plane_rect(superblock, frame_.geometry(), plane);
    const int error =
        source_.plane<Pixel>(plane).at(rect)(x, y) - input_.deblocked().template plane<Pixel>(plane).at(rect)(x, y);
    return static_cast<int16_t>(error * (4 >> kExtraBits<Pixel>));
  };
  for (int site = 0; site < NeuralExample::kSide * NeuralExample::kSide; ++site) {
    const int x = site % NeuralExample::kSide;
    const int y = site / NeuralExample::kSide;
    for (int i = 0; i < 4; ++i) example.errors[i][site] = error_at(0, 2 * x + i % 2, 2 * y + i / 2);
    for (const int plane : {1, 2}) example.errors[3 + plane][site] = error_at(plane, x, y);
  }
  return example;
}

template class NeuralSearch<uint8_t>;
template class NeuralSearch<uint16_t>;

}  // namespace zoe
