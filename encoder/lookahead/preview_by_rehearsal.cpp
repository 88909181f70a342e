#include <numeric>

#include "common/portable_math.h"
#include "encoder/lookahead/preview.h"

namespace zoe {
namespace {

/// The real coding will choose otherwise here and there, so only a part of each wish is granted.
constexpr float kRehearsedGrant = 0.8F;
/// The power of its echo by which a block's importance is corrected.
constexpr float kTrustInEcho = 0.5F;
constexpr float kLoudestEcho = 4;
/// A squared error this small is too little to measure by.
constexpr float kFaintError = 150;
/// What a P frame's echo is taken to be once its heirs in the next group are heard.
constexpr float kFullEcho = 1.1F;

/// Levels mend some of what a block inherits, and the error that they leave is the quantiser's own.
float share_passed_on(std::span<const Residual> residuals, int samples) {
  constexpr float kShareWithOneLevel = 0.9F;
  constexpr float kHalvingDensity = 0.12F;
  int levels = 0;
  for (const Residual& residual : residuals) levels += residual.coded ? residual.count : 0;
  const float density = static_cast<float>(levels) / static_cast<float>(samples);
  return levels == 0 ? 1 : kShareWithOneLevel / (1 + density / kHalvingDensity);
}

/// One plane of a search block.
template <class Pixel>
struct Evidence {
  BlockRect rect;
  PlaneView<const Pixel> target;
  PlaneView<const Pixel> coded;
  PlaneView<const Pixel> wished;
};

/// How a block's wishes compare with its own error in the rehearsal.
struct Hearing {
  float echo = 0;  ///< The share of that error that comes back in them: 1 if its importance was judged rightly.
  float news = 0;  ///< The energy of the rest, over that of the error.
};

template <class Pixel>
Hearing hear(const Kernels<Pixel>& kernels, const Evidence<Pixel>& block) {
  const Size size = block.rect.size();
  alignas(64) std::array<int16_t, kSearchBlock.area()> errors;
  alignas(64) std::array<int16_t, kSearchBlock.area()> wishes;
  alignas(64) std::array<Pixel, kSearchBlock.width + 32> grey;
  grey.fill(kMidGrey<Pixel>);
  const uint32_t error_squares = kernels.distortion.subtract(block.target, block.coded, size, errors.data());
  const uint32_t wish_squares = kernels.distortion.subtract(block.wished, {grey.data(), 0}, size, wishes.data());
  const int products = std::inner_product(errors.begin(), errors.begin() + size.area(), wishes.begin(), 0);

  const auto error_energy = static_cast<float>(error_squares);
  const float wish_energy = static_cast<float>(wish_squares) * kWishUnit * kWishUnit;
  const float shared = static_cast<float>(products) * kWishUnit;
  const float faint = kFaintError * (1 << 2 * kExtraBits<Pixel>);
  const float echo = (shared + faint) / (error_energy + faint);
  const float rest = wish_energy - 2 * echo * shared + echo * echo * error_energy;
  return {echo, rest / (error_energy + faint / 4)};
}

template <class Pixel>
class PreviewByRehearsal final : public Preview {
 public:
  PreviewByRehearsal(const EncoderConfiguration& configuration, std::shared_ptr<const PreparedFrame> frame,
                     std::shared_ptr<const Frame> rehearsed, float boldness)
      : configuration_(configuration),
        kernels_(kernels_for<Pixel>(configuration.settings.cpu)),
        geometry_(configuration.geometry()),
        frame_(std::move(frame)),
        rehearsed_(std::move(rehearsed)),
        boldness_(boldness) {}

  std::vector<Job> sources() const override { return {rehearsed_->stored()->syntax_done}; }
  bool foresees_errors() const override { return true; }
  const Picture& likely_picture() const override { return rehearsed_->picture(); }

  // The echo is not granted, since the real coding will make another error. Much news comes of motion that has failed,
  // and is doubted for the same reason.
  void grant(const Picture& wishes, int band, Aim& aim) const override {
    const float squared_step = squared_leaf_step(configuration_, *frame_);
    for_each_square(geometry_, band, kSearchBlockSize, [&](const BlockRect& rect) {
      const bool is_natural = frame_->source->screen.is_natural_at(rect.x, rect.y);
      const float most =
          is_natural ? boldness_ * kRehearsedGrant * room_for_wishes(squared_step / importance_of(rect)) : 0;
      for (int plane = 0; plane < geometry_.planes(); ++plane) {
        const Evidence<Pixel> block = evidence_at(rect, plane, wishes);
        const Hearing heard = hear(kernels_, block);
        const float echo = std::max(heard.echo, 1 / importance_of(rect));
        const float grant = most / (std::max(echo, 1.0F) * (1 + heard.news));
        BlockMix<Pixel> mix(kernels_, block.rect.size());
        mix.add(block.target, 1);
        mix.add(block.wished, grant * kWishUnit);
        mix.add_difference(block.coded, block.target, grant * echo);
        mix.write(aim.target->plane<Pixel>(plane).at(block.rect));
        if (plane > 0 || !is_natural) continue;
        aim.importance.at(rect.x / kSearchBlockSize, rect.y / kSearchBlockSize) *=
            static_cast<float>(portable_exp2(boldness_ * kTrustInEcho * portable_log2(std::min(echo, kLoudestEcho))));
      }
    });
  }

  void claim(bool /*has_wishes*/, int band, Claims& claims) const override {
    static_assert(kBandHeight == kSuperblockSize);
    const Frame& frame = *rehearsed_;
    if (frame.header().type == FrameType::kP) speak_for_later_heirs(band, *claims.wishes);
    for (int column = 0; column < frame.tree().columns(); ++column) {
      for (const Block& block : frame.superblock(column, band).blocks) {
        if (block.is_inter()) list_loans(block, band, claims);
      }
    }
  }

 private:
  Evidence<Pixel> evidence_at(const BlockRect& luma_rect, int plane, const Picture& wishes) const {
    const BlockRect rect = plane_rect(luma_rect, geometry_, plane);
    return {rect, frame_->target().template plane<Pixel>(plane).at(rect),
            likely_picture().template plane<Pixel>(plane).at(rect), wishes.plane<Pixel>(plane).at(rect)};
  }

  float importance_of(const BlockRect& rect) const {
    return frame_->importance.nearest(rect.x / kSearchBlockSize, rect.y / kSearchBlockSize);
  }

  /// The next group has not been rehearsed yet, but is sure to wish this frame's error undone.
  void speak_for_later_heirs(int band, Picture& wishes) const {
    for_each_square(geometry_, band, kSearchBlockSize, [&](const BlockRect& rect) {
      for (int plane = 0; plane < geometry_.planes(); ++plane) {
        const Evidence<Pixel> block = evidence_at(rect, plane, wishes);
        const float unheard = std::clamp(kFullEcho - hear(kernels_, block).echo, 0.0F, 1.0F);
        BlockMix<Pixel> mix(kernels_, block.rect.size());
        mix.add(block.wished, 1);
        mix.add_difference(block.target, block.coded, unheard / kWishUnit);
        mix.write(wishes.plane<Pixel>(plane).at(block.rect));
      }
    });
  }

  void list_loans(const Block& block, int band, Claims& claims) const {
    const BlockRect& whole = block.rect();
    const float luma_share = share_passed_on(block.luma, whole.area());
    const float chroma_share = share_passed_on(block.chroma, 2 * plane_rect(whole, geometry_, 1).area());
    const int side = block.wedge.present || block.warped ? kMinBlockSize : kSearchBlockSize;
    const Size size{std::min(whole.width, side), std::min(whole.height, side)};
    for_each_tile(whole, size, [&](const BlockRect& rect) {
      const Motion& motion = rehearsed_->cells().at(rect.x, rect.y).motion;
      const float second_share = motion.is_bi() ? static_cast<float>(motion.weight) / kFullWeight : 0;
      for (int h = 0; h < motion.hypotheses(); ++h) {
        const float weight = importance_of(rect) * (h == 0 ? 1 - second_share : second_share);
        claims.loans[motion.references[h]][band].add(
            {rect, motion.vectors[h], {weight * luma_share, weight * chroma_share}});
      }
    });
  }

  const EncoderConfiguration& configuration_;
  const Kernels<Pixel>& kernels_;
  Geometry geometry_;
  std::shared_ptr<const PreparedFrame> frame_;
  std::shared_ptr<const Frame> rehearsed_;
  float boldness_;
};

}  // namespace

std::unique_ptr<Preview> preview_by_rehearsal(const EncoderConfiguration& configuration,
                                              std::shared_ptr<const PreparedFrame> frame,
                                              std::shared_ptr<const Frame> rehearsed, float boldness) {
  return with_pixel_type(configuration.geometry(), [&]<class Pixel>(Pixel) -> std::unique_ptr<Preview> {
    return std::make_unique<PreviewByRehearsal<Pixel>>(configuration, std::move(frame), std::move(rehearsed), boldness);
  });
}

}  // namespace zoe
