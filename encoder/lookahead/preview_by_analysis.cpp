#include <bit>

#include "common/block_ops.h"
#include "common/predict/reference_plane.h"
#include "encoder/lookahead/preview.h"

namespace zoe {
namespace {

/// Both references of a block are asked for the same change, so each grants a part of it.
constexpr float kAnalysedGrant = 0.55F;
/// Interpolation dulls fine detail on its way to the heirs, so more is granted of that.
constexpr float kDetailBoost = 0.7F;
/// A block asks half as much where its mean squared residual is its quantiser's squared step over this: what is larger
/// will be coded whatever the references hold.
constexpr float kLumaResidualScale = 12;
constexpr float kChromaResidualScale = 24;

template <class Pixel>
class PreviewByAnalysis final : public Preview {
 public:
  PreviewByAnalysis(const EncoderConfiguration& configuration, std::shared_ptr<const PreparedFrame> frame,
                    std::vector<std::shared_ptr<const PreparedFrame>> references)
      : configuration_(configuration),
        kernels_(kernels_for<Pixel>(configuration.settings.cpu)),
        frame_(std::move(frame)),
        references_(std::move(references)),
        sources_{frame_->analysed, frame_->weighed, frame_->aimed} {
    for (const auto& reference : references_) sources_.push_back(reference->aimed);
  }

  std::vector<Job> sources() const override { return sources_; }
  bool foresees_errors() const override { return false; }
  const Picture& likely_picture() const override { return frame_->target(); }

  void grant(const Picture& wishes, int band, Aim& aim) const override {
    const Geometry& geometry = configuration_.geometry();
    const float usual_grant = kAnalysedGrant * room_for_wishes(squared_leaf_step(configuration_, *frame_));
    for_each_square(geometry, band, 2 * kSearchBlockSize, [&](const BlockRect& luma_rect) {
      const float grant = frame_->source->screen.is_natural_at(luma_rect.x, luma_rect.y) ? usual_grant : 0;
      for (int plane = 0; plane < geometry.planes(); ++plane) {
        const BlockRect rect = plane_rect(luma_rect, geometry, plane);
        const PlaneView<const Pixel> wished = wishes.plane<Pixel>(plane).at(rect);
        BlockMix<Pixel> mix(kernels_, rect.size());
        mix.add(frame_->target().template plane<Pixel>(plane).at(rect), 1);
        mix.add(wished, grant * kWishUnit * (1 + kDetailBoost));
        for (const Point side : {Point{-1, 0}, {1, 0}, {0, -1}, {0, 1}})
          mix.add(wished.at(side.x, side.y), -grant * kWishUnit * kDetailBoost / 4);
        mix.write(aim.target->plane<Pixel>(plane).at(rect));
      }
    });
  }

  void claim(bool has_wishes, int band, Claims& claims) const override {
    const float squared_step = squared_leaf_step(configuration_, *frame_);
    for_each_square(configuration_.geometry(), band, kSearchBlockSize, [&](const BlockRect& rect) {
      const Motion motion = motion_of(rect);
      const float importance = frame_->importance.at(rect.x / kSearchBlockSize, rect.y / kSearchBlockSize);
      for (int h = 0; motion.exists() && h < motion.hypotheses(); ++h) {
        const float weight = importance / static_cast<float>(motion.hypotheses());
        claims.loans[motion.references[h]][band].add({rect, motion.vectors[h], {weight, weight}});
      }
      for (int plane = 0; plane < configuration_.geometry().planes(); ++plane)
        add_residual(motion, rect, plane, squared_step / importance, has_wishes, *claims.wishes);
    });
  }

 private:
  /// None for a block that asks nothing of its references.
  Motion motion_of(const BlockRect& rect) const {
    const int column = rect.x / kSearchBlockSize;
    const int row = rect.y / kSearchBlockSize;
    const FrameAnalysis& analysis = *frame_->analysis;
    const BlockCosts& costs = analysis.costs().at(column, row);
    // The analysis knows nothing of fades.
    const bool fades = frame_->frame.fades(0) || frame_->frame.fades(1);
    if (!costs.is_predicted() || fades || !frame_->source->screen.is_natural_at(rect.x, rect.y)) return {};
    const auto vector = [&](int reference) { return analysis.field(reference).at(column, row); };
    if (std::popcount(costs.references) == 2) return Motion::pair(0, vector(0), 1, vector(1));
    const int reference = std::countr_zero(costs.references);
    return Motion::single(reference, vector(reference));
  }

  void predict(const Motion& motion, const BlockRect& rect, int plane, PlaneView<Pixel> prediction) const {
    alignas(64) std::array<std::array<int16_t, kSearchBlock.area() + 32>, 2> halves;
    for (int h = 0; h < motion.hypotheses(); ++h) {
      ReferencePlane<Pixel>(kernels_, references_[motion.references[h]]->target(), plane)
          .fetch_precise(rect, motion.vectors[h], halves[h].data());
    }
    kernels_.inter.blend(halves[0].data(), halves[motion.hypotheses() - 1].data(), kEqualWeight, rect.size(),
                         prediction);
  }

  void add_residual(const Motion& motion, const BlockRect& luma_rect, int plane, float squared_step, bool has_wishes,
                    Picture& wishes) const {
    const BlockRect rect = plane_rect(luma_rect, configuration_.geometry(), plane);
    const PlaneView<Pixel> wished = wishes.plane<Pixel>(plane).at(rect);
    if (!motion.exists()) {
      fill_grey(wished, rect.size());
      return;
    }
    alignas(64) std::array<Pixel, kSearchBlock.area() + 32> samples;
    const PlaneView<Pixel> prediction{samples.data(), rect.width};
    predict(motion, rect, plane, prediction);
    const PlaneView<const Pixel> target = frame_->target().template plane<Pixel>(plane).at(rect);
    const float residual = static_cast<float>(kernels_.distortion.sse(target, prediction, rect.size())) /
                           static_cast<float>(rect.area() << 2 * kExtraBits<Pixel>);
    const float share = 1 / (1 + residual / squared_step * (plane == 0 ? kLumaResidualScale : kChromaResidualScale));
    BlockMix<Pixel> mix(kernels_, rect.size());
    if (has_wishes) mix.add(wished, share);
    mix.add_difference(target, prediction, share / kWishUnit);
    mix.write(wished);
  }

  const EncoderConfiguration& configuration_;
  const Kernels<Pixel>& kernels_;
  std::shared_ptr<const PreparedFrame> frame_;
  std::vector<std::shared_ptr<const PreparedFrame>> references_;
  std::vector<Job> sources_;
};

}  // namespace

std::unique_ptr<Preview> preview_by_analysis(const EncoderConfiguration& configuration,
                                             std::shared_ptr<const PreparedFrame> frame,
                                             std::vector<std::shared_ptr<const PreparedFrame>> references) {
  return with_pixel_type(configuration.geometry(), [&]<class Pixel>(Pixel) -> std::unique_ptr<Preview> {
    return std::make_unique<PreviewByAnalysis<Pixel>>(configuration, std::move(frame), std::move(references));
  });
}

}  // namespace zoe
