#include "encoder/lookahead/wishes.h"

#include "common/block.h"
#include "common/predict/reference_plane.h"

namespace zoe {
namespace {

/// Against the importance of the block that it comes from, which may have been judged by other motion.
constexpr float kMostLoanShare = 1.2F;

/// The sums for one plane of a band, with room around them for a loan that only touches it.
template <class Pixel>
class BandOfWishes {
 public:
  BandOfWishes(const Kernels<Pixel>& kernels, const Outcome& outcome, int band, int plane)
      : kernels_(kernels),
        outcome_(outcome),
        geometry_(outcome.ideal.geometry()),
        band_(band),
        plane_(plane),
        area_(in_plane({0, band * kBandHeight, round_up(geometry_.width, kSearchBlockSize), kBandHeight})),
        stride_(area_.width + 2 * kMargin),
        sums_(static_cast<size_t>(stride_) * (area_.height + 2 * kMargin)) {}

  void add_loans(const Heir& heir) {
    const ReferencePlane<Pixel> wishes(kernels_, *heir.claims->wishes, plane_);
    for (const LoanList& list : heir.claims->loans[heir.reference]) {
      for (const Loan& loan : list.near(band_ * kBandHeight, (band_ + 1) * kBandHeight)) add_loan(wishes, loan);
    }
  }

  void add_own_and_write(Picture& wishes) {
    for_each_square(geometry_, band_, kSearchBlockSize, [&](const BlockRect& luma_rect) {
      const BlockRect rect = in_plane(luma_rect);
      const float weight = 1 / (kWishUnit * importance_at(luma_rect));
      add(outcome_.ideal.plane<Pixel>(plane_).at(rect), rect, weight);
      add(outcome_.likely.plane<Pixel>(plane_).at(rect), rect, -weight);
      kernels_.analysis.settle(sums_at(rect), rect.size(), wishes.plane<Pixel>(plane_).at(rect));
    });
  }

 private:
  static constexpr int kMargin = kSearchBlockSize;

  BlockRect in_plane(const BlockRect& luma_rect) const { return plane_rect(luma_rect, geometry_, plane_); }

  PlaneView<int16_t> sums_at(const BlockRect& rect) {
    return PlaneView<int16_t>{sums_.data(), stride_}.at(kMargin + rect.x, kMargin + rect.y - area_.y);
  }

  float importance_at(const BlockRect& luma_rect) const {
    return outcome_.importance.nearest((luma_rect.x + luma_rect.width / 2) / kSearchBlockSize,
                                       (luma_rect.y + luma_rect.height / 2) / kSearchBlockSize);
  }

  void add(PlaneView<const Pixel> block, const BlockRect& rect, float weight) {
    kernels_.analysis.add_weighted(block, rect.size(), to_mix_weight(weight), sums_at(rect));
  }

  // The loan goes back by the whole samples of its vector, and interpolation undoes the fraction.
  void add_loan(const ReferencePlane<Pixel>& wishes, const Loan& loan) {
    const int bits_x = kVectorBits + geometry_.shift_x(plane_);
    const int bits_y = kVectorBits + geometry_.shift_y(plane_);
    const int dx = round_shift(loan.vector.x, bits_x);
    const int dy = round_shift(loan.vector.y, bits_y);
    const BlockRect rect = in_plane(loan.rect);
    const BlockRect origin{rect.x + dx, rect.y + dy, rect.width, rect.height};
    const bool touches_band =
        origin.bottom() > area_.y && origin.y < area_.bottom() && origin.right() > 0 && origin.x < area_.width;
    if (!touches_band) return;
    alignas(64) std::array<Pixel, kSearchBlock.area() + 32> samples;
    const PlaneView<Pixel> moved{samples.data(), rect.width};
    wishes.fetch(rect, MotionVector::saturated(dx * (1 << bits_x) - loan.vector.x, dy * (1 << bits_y) - loan.vector.y),
                 moved);
    const float importance = importance_at({loan.rect.x + loan.vector.x / kPixel, loan.rect.y + loan.vector.y / kPixel,
                                            loan.rect.width, loan.rect.height});
    add(moved, origin, std::min(loan.weights[std::min(plane_, 1)] / importance, kMostLoanShare));
  }

  const Kernels<Pixel>& kernels_;
  const Outcome& outcome_;
  const Geometry& geometry_;
  int band_;
  int plane_;
  BlockRect area_;
  int stride_;
  std::vector<int16_t> sums_;
};

}  // namespace

void LoanList::add(const Loan& loan) {
  constexpr int kRoundingOfChroma = 2;
  loans_.push_back(loan);
  top_ = std::min(top_, loan.rect.y + loan.vector.y / kPixel - kRoundingOfChroma);
  bottom_ = std::max(bottom_, loan.rect.bottom() + loan.vector.y / kPixel + kRoundingOfChroma);
}

void gather_wishes(CpuLevel cpu, const Outcome& outcome, std::span<const Heir> heirs, int band, Picture& wishes) {
  with_pixel_type(wishes.geometry(), [&]<class Pixel>(Pixel) {
    for (int plane = 0; plane < wishes.geometry().planes(); ++plane) {
      BandOfWishes<Pixel> sums(kernels_for<Pixel>(cpu), outcome, band, plane);
      for (const Heir& heir : heirs) sums.add_loans(heir);
      sums.add_own_and_write(wishes);
    }
  });
  wishes.extend_borders(band * kBandHeight, (band + 1) * kBandHeight);
}

}  // namespace zoe
