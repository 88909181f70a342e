#include "common/filter/neural_input.h"

#include <algorithm>

#include "common/block_ops.h"

namespace zoe {
namespace {

/// Differences are divided by the root of the quantiser's step, so that bytes hold them well at every quantiser.
struct Factors {
  int16_t gain;
  int16_t scale;
};

constexpr auto kFactorsByQp = [] {
  constexpr std::array<int, 12> kGains{10321, 9742, 9195, 8679, 8192, 7732, 7298, 6889, 6502, 6137, 5793, 5468};
  std::array<Factors, kMaxQp + 1> factors{};
  for (int qp = 0; qp <= kMaxQp; ++qp) {
    const int gain = kGains[qp % 12] >> qp / 12;
    factors[qp] = {static_cast<int16_t>(gain), static_cast<int16_t>((1 << 20) / gain)};
  }
  return factors;
}();

constexpr int kFirstChromaMap = 4;
constexpr int kFirstCodingMap = 6;

}  // namespace

template <class Pixel>
NeuralInput<Pixel>::NeuralInput(const Kernels<Pixel>& kernels, const Frame& frame, std::shared_ptr<Picture> prediction,
                                FramePools& pools)
    : kernels_(kernels.neural),
      frame_(frame),
      prediction_(std::move(prediction)),
      deblocked_(pools.pictures.acquire()),
      grid_{frame.tree().size().width / kCodingSize, frame.tree().size().height / kCodingSize},
      codings_(grid_.area()) {}

template <class Pixel>
void NeuralInput<Pixel>::keep(int row) {
  const BlockTree& tree = frame_.tree();
  // Deblocking the next row will change the last lines of this one. In 4:2:0 a wide chroma edge reaches three lines
  // further, and the format has the network read those as they are now.
  const int top = std::max(row * kSuperblockSize - kMinBlockSize, 0);
  const int bottom = row + 1 < tree.rows() ? (row + 1) * kSuperblockSize - kMinBlockSize : tree.size().height;
  for (int plane = 0; plane < frame_.geometry().planes(); ++plane) {
    const BlockRect rect = plane_rect({0, top, tree.size().width, bottom - top}, frame_.geometry(), plane);
    copy_block(frame_.picture().template plane<Pixel>(plane).at(rect), deblocked_->plane<Pixel>(plane).at(rect),
               rect.size());
  }
  deblocked_->extend_borders(top, bottom);
  prediction_->extend_borders(top, bottom);
  for (int column = 0; column < tree.columns(); ++column) {
    for (const Block& block : frame_.superblock(column, row).blocks) note_coding(block);
  }
}

template <class Pixel>
void NeuralInput<Pixel>::note_coding(const Block& block) {
  const Parts parts = parts_of(block.node, block.luma_split);
  for (int part = 0; part < parts.size(); ++part) {
    const BlockRect& rect = parts[part].rect;
    const auto kind = static_cast<uint8_t>((block.is_intra() ? 2 : 0) + (block.luma[part].coded ? 1 : 0));
    for (int y = rect.y; y < rect.bottom(); y += kCodingSize) {
      Coding* const first = &codings_[y / kCodingSize * grid_.width + rect.x / kCodingSize];
      std::fill_n(first, rect.width / kCodingSize, Coding{block.qp, kind, false, y == rect.y});
      first->starts_across = true;
    }
  }
}

template <class Pixel>
void NeuralInput<Pixel>::describe(const BlockRect& sites, neural::Sheet inputs, neural::Sheet factors) const {
  describe_coding(sites, inputs.from_map(kFirstCodingMap), factors);
  kernels_.describe_luma(evidence(0, 2 * sites.x, 2 * sites.y), factors.map(0), sites.height, inputs);
  const neural::Sheet chroma = inputs.from_map(kFirstChromaMap);
  if (has_neural_chroma(frame_)) {
    kernels_.describe_chroma({evidence(1, sites.x, sites.y), evidence(2, sites.x, sites.y)}, factors.map(0),
                             sites.height, chroma);
    return;
  }
  for (const int map : {0, 1})
    std::fill_n(chroma.map(map).data, sites.area(), static_cast<int16_t>(neural::kNeutral | neural::kNeutral << 8));
}

// `sites` start and end at even numbers, so each coding is written as a square of four.
template <class Pixel>
void NeuralInput<Pixel>::describe_coding(const BlockRect& sites, neural::Sheet inputs, neural::Sheet factors) const {
  constexpr int kEdge = 128;
  for (int y = 0; y < sites.height; y += 2) {
    const Coding* row = &codings_[std::clamp((sites.y + y) / 2, 0, grid_.height - 1) * grid_.width];
    for (int x = 0; x < sites.width; x += 2) {
      const Coding coding = row[std::clamp((sites.x + x) / 2, 0, grid_.width - 1)];
      const auto fill = [x, y](PlaneView<int16_t> map, int all, int left = 0, int top = 0) {
        map(x, y) = static_cast<int16_t>(all | left | top);
        map(x + 1, y) = static_cast<int16_t>(all | top);
        map(x, y + 1) = static_cast<int16_t>(all | left);
        map(x + 1, y + 1) = static_cast<int16_t>(all);
      };
      fill(inputs.map(0), 4 * coding.qp | 64 * coding.kind << 8);
      fill(inputs.map(1), 0, coding.starts_across ? kEdge : 0, coding.starts_down ? kEdge << 8 : 0);
      fill(factors.map(0), kFactorsByQp[coding.qp].gain);
      fill(factors.map(1), kFactorsByQp[coding.qp].scale);
    }
  }
}

template <class Pixel>
neural::Evidence<Pixel> NeuralInput<Pixel>::evidence(int plane, int x, int y) const {
  return {deblocked_->plane<Pixel>(plane).at(x, y), prediction_->plane<Pixel>(plane).at(x, y)};
}

template class NeuralInput<uint8_t>;
template class NeuralInput<uint16_t>;

}  // namespace zoe
