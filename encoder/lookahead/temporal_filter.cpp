#include "encoder/lookahead/temporal_filter.h"

#include <algorithm>
#include <cmath>

#include "common/block.h"
#include "common/block_ops.h"
#include "common/portable_math.h"
#include "common/predict/reference_plane.h"
#include "encoder/search/gradient_fit.h"

namespace zoe {
namespace {

constexpr int kAlignmentSteps = 2;
/// A quarter's own vector must lower its error by one part in this many, or it has only been fitted to noise.
constexpr int kLeastQuarterGain = 10;
/// What the filter costs a block is repaid by those that lean on it, so the weights follow this power of its
/// importance.
constexpr double kImportancePower = 0.8;
constexpr double kMiddlingImportance = 5.5;
/// A neighbour's weight halves when its mean squared error is the quantiser's squared step over this.
constexpr float kMismatchScale = 4;
/// It halves again at this many times the most noise that the block can hold.
constexpr float kPlausibleMismatch = 10;
constexpr float kFadingPerFrame = 0.5F;
constexpr float kLeastWeight = 0.05F;
/// In steps of the quantiser: a sample that differs this much is left out, so that nothing ghosts.
constexpr float kLumaTolerance = 3;
constexpr float kChromaTolerance = 1.5F;
/// The same in standard deviations of the grain, if that is to be taken out.
constexpr float kGrainTolerance = 10;

template <class Pixel>
struct alignas(64) BlockSamples : std::array<Pixel, kSearchBlock.area() + 32> {};

/// Refines a whole-pixel vector, and leaves its prediction in `prediction`. Returns the squared error.
template <class Pixel>
uint32_t align(const Kernels<Pixel>& kernels, PlaneView<const Pixel> block, const ReferencePlane<Pixel>& reference,
               const BlockRect& rect, MotionVector& vector, PlaneView<Pixel> prediction) {
  PlaneView<const Pixel> current = reference.displaced(rect, vector.x / kPixel, vector.y / kPixel);
  for (int step = 0; step < kAlignmentSteps; ++step) {
    const MotionVector shift = GradientFit(kernels, block, current, kSearchBlock).shift();
    if (step > 0 && shift == MotionVector{}) break;
    vector = vector + shift;
    reference.fetch(rect, vector, prediction);
    current = prediction;
  }
  return kernels.distortion.sse(block, prediction, kSearchBlock);
}

/// Lets each quarter of a block's prediction take one more step by itself. Returns the squared error.
template <class Pixel>
uint32_t align_quarters(const Kernels<Pixel>& kernels, PlaneView<const Pixel> block,
                        const ReferencePlane<Pixel>& reference, const BlockRect& rect, MotionVector vector,
                        PlaneView<Pixel> prediction) {
  constexpr Size kQuarter{kSearchBlock.width / 2, kSearchBlock.height / 2};
  BlockSamples<Pixel> samples;
  const PlaneView<Pixel> moved{samples.data(), kQuarter.width};
  uint32_t total = 0;
  for (int index = 0; index < 4; ++index) {
    const int x = index % 2 * kQuarter.width;
    const int y = index / 2 * kQuarter.height;
    const PlaneView<const Pixel> part = block.at(x, y);
    const PlaneView<const Pixel> predicted = prediction.at(x, y);
    const MotionVector shift = GradientFit(kernels, part, predicted, kQuarter).shift();
    const uint32_t before = kernels.distortion.sse(part, predicted, kQuarter);
    if (shift == MotionVector{}) {
      total += before;
      continue;
    }
    reference.fetch({rect.x + x, rect.y + y, kQuarter.width, kQuarter.height}, vector + shift, moved);
    const uint32_t after = kernels.distortion.sse(part, moved, kQuarter);
    const bool is_better = after < before - before / kLeastQuarterGain;
    if (is_better) copy_block(moved, prediction.at(x, y), kQuarter);
    total += is_better ? after : before;
  }
  return total;
}

/// The most noise that a block can hold, as a squared error: what its smoothest quarter has.
template <class Pixel>
float noise_bound(const Kernels<Pixel>& kernels, PlaneView<const Pixel> block, Size size) {
  constexpr int kGrainSize = 2;
  constexpr float kRoundingError = 0.1F;
  const Size half{size.width / 2, size.height / 2};
  uint32_t least = std::numeric_limits<uint32_t>::max();
  for (int index = 0; index < 4; ++index) {
    const PlaneView<const Pixel> quarter = block.at(index % 2 * half.width, index / 2 * half.height);
    least = std::min(least, kernels.distortion.sse(quarter, quarter.at(kGrainSize, kGrainSize), half));
  }
  return 4 * static_cast<float>(least) + kRoundingError * static_cast<float>(size.area() << 2 * kExtraBits<Pixel>);
}

template <class Pixel>
using Neighbours = StaticVector<TemporalNeighbour<Pixel>, kMaxTemporalNeighbours>;

/// A difference far beyond the block's noise is a change of light or shape. It is cheap to code, and blending it in
/// would only add error.
template <class Pixel>
Neighbours<Pixel> doubt_changes(const Kernels<Pixel>& kernels, PlaneView<const Pixel> block, Size size,
                                Neighbours<Pixel> neighbours) {
  const float plausible = kPlausibleMismatch * noise_bound(kernels, block, size);
  for (TemporalNeighbour<Pixel>& neighbour : neighbours) {
    const float excess =
        static_cast<float>(kernels.distortion.sse(block, {neighbour.samples, size.width}, size)) / plausible;
    neighbour.weight = static_cast<int>(static_cast<float>(neighbour.weight) / (1 + excess * excess));
  }
  return neighbours;
}

/// A neighbour that differs by much more than the quantiser would remove is not the same picture with other noise.
float trust_in(float mean_error, int distance, float step, float noise) {
  // A low estimate of the noise is mostly imperfect motion, and a very high one is another picture.
  constexpr float kDoubtfulNoise = 4;
  const float excused = std::min(2 * noise * noise / (noise + kDoubtfulNoise), step * step / 2);
  const float mismatch = std::max(mean_error - excused, 0.0F) / (step * step) * kMismatchScale;
  return 1 / ((1 + mismatch) * (1 + kFadingPerFrame * static_cast<float>(distance - 1)));
}

/// Near 1 if the grain of two frames explains their difference, whatever the quantiser.
float share_of_grain(float mean_error, float noise) {
  constexpr float kSharpness = 1.5F;
  const float excess = std::max(mean_error / (2 * noise + 0.01F) - 1, 0.0F) * kSharpness;
  return 1 / (1 + excess * excess);
}

}  // namespace

TemporalFilter::TemporalFilter(const EncoderConfiguration& configuration, SourcePointer source,
                               const std::vector<SourcePointer>& neighbours, int level, const ImportanceMap& importance)
    : configuration_(configuration),
      source_(std::move(source)),
      importance_(importance),
      strength_(static_cast<float>(portable_exp2(-level / 2.0))) {
  for (const SourcePointer& neighbour : neighbours) {
    const auto distance = static_cast<int>(neighbour->display_index - source_->display_index);
    distances_.push_back(std::abs(distance));
    searches_.emplace_back(source_, neighbour, SearchMethod::kHierarchical,
                           default_range(configuration.geometry(), SearchMethod::kHierarchical, distance),
                           configuration.settings.cpu);
  }
}

Job TemporalFilter::submit(Scheduler& scheduler, int64_t order, SourceFactory& factory, const Job& qp_is_known,
                           const double& qp) {
  const Geometry& geometry = configuration_.geometry();
  const Job prepared =
      scheduler.submit({.rows = static_cast<int>(searches_.size())}, order, {}, [this, &factory](const Task& task) {
        if (task.row == 0) output_ = factory.blank_picture();
        searches_[task.row].prepare();
      });
  const JobShape bands{.rows = band_count(geometry)};
  const Job searched = scheduler.submit(bands, order, {prepared}, [this](const Task& task) {
    for (FieldSearch& search : searches_) search.search_band(task.row);
  });
  const Job measured = scheduler.submit(
      {}, order, {searched}, [this](const Task&) { *noise_ = estimate_noise(source_->picture(), searches_); });
  const Job filtered = scheduler.submit(bands, order, {measured, qp_is_known},
                                        [this, &qp](const Task& task) { filter_band(task.row, qp); });
  return scheduler.submit({}, order, {filtered}, [this](const Task&) { searches_.clear(); });
}

float TemporalFilter::strength_at(int column, int row) const {
  if (importance_.empty()) return strength_;
  const double ratio = importance_.nearest(column, row) / kMiddlingImportance;
  return strength_ * static_cast<float>(portable_exp2(kImportancePower * portable_log2(ratio)));
}

void TemporalFilter::filter_band(int band, double qp) {
  const auto step = static_cast<float>(portable_exp2((qp - 4) / 6) * configuration_.tuning.temporal_reach *
                                       configuration_.settings.temporal_strength / 100);
  const MotionField& field = searches_[0].field();
  for (int row = band * kBandRows; row < std::min((band + 1) * kBandRows, field.rows()); ++row) {
    for (int column = 0; column < field.columns(); ++column)
      with_pixel_type(configuration_.geometry(), [&]<class Pixel>(Pixel) { filter_block<Pixel>(column, row, step); });
  }
  output_->extend_borders(band * kBandHeight, (band + 1) * kBandHeight);
}

template <class Pixel>
void TemporalFilter::filter_block(int column, int row, float step) {
  const Kernels<Pixel>& kernels = kernels_for<Pixel>(configuration_.settings.cpu);
  const Geometry& geometry = configuration_.geometry();
  const BlockRect luma_rect = search_block(column, row);
  std::array<BlockSamples<Pixel>, kMaxTemporalNeighbours> samples;
  Neighbours<Pixel> neighbours;
  StaticVector<std::pair<const Picture*, MotionVector>, kMaxTemporalNeighbours> origins;

  const PlaneView<const Pixel> luma = source_->picture().plane<Pixel>(0).at(luma_rect);
  const float noise = noise_->luma_variances[NoiseEstimate::band_of(luma)];
  const bool removes_grain = configuration_.uses(Tool::kFilmGrain);
  const float strength = strength_at(column, row) * noise_->roughness;
  const bool is_natural = source_->screen.is_natural_at(luma_rect.x, luma_rect.y);
  for (size_t i = 0; is_natural && i < searches_.size(); ++i) {
    const Picture& picture = searches_[i].reference();
    MotionVector vector = searches_[i].field().at(column, row);
    Pixel* prediction = samples[neighbours.size()].data();
    const ReferencePlane<Pixel> reference{kernels, picture, 0};
    const PlaneView<Pixel> predicted{prediction, kSearchBlock.width};
    uint32_t error = align<Pixel>(kernels, luma, reference, luma_rect, vector, predicted);
    if (configuration_.effort.temporal_quarters && !removes_grain)
      error = align_quarters<Pixel>(kernels, luma, reference, luma_rect, vector, predicted);
    const float mean_error = static_cast<float>(error >> 2 * kExtraBits<Pixel>) / kSearchBlock.area();
    const float weight = std::max(strength * trust_in(mean_error, distances_[i], step, noise),
                                  removes_grain ? share_of_grain(mean_error, noise) : 0);
    if (weight < kLeastWeight) continue;
    neighbours.push_back({prediction, std::min(static_cast<int>(weight * kTemporalUnitWeight), kTemporalUnitWeight)});
    origins.push_back({&picture, vector});
  }

  for (int plane = 0; plane < geometry.planes(); ++plane) {
    const BlockRect rect = plane_rect(luma_rect, geometry, plane);
    for (int i = 0; plane > 0 && i < origins.size(); ++i) {
      ReferencePlane<Pixel>(kernels, *origins[i].first, plane)
          .fetch(rect, origins[i].second, {samples[i].data(), rect.width});
    }
    const float deviation = std::sqrt(plane == 0 ? noise : noise_->chroma_variances[plane - 1]);
    const float reach = std::max(step * (plane == 0 ? kLumaTolerance : kChromaTolerance),
                                 removes_grain ? deviation * kGrainTolerance : 0);
    const int tolerance = std::clamp(static_cast<int>(reach * (1 << kExtraBits<Pixel>)), 2, 255 << kExtraBits<Pixel>);
    const PlaneView<const Pixel> block = source_->picture().plane<Pixel>(plane).at(rect);
    const Neighbours<Pixel> trusted = doubt_changes(kernels, block, rect.size(), neighbours);
    kernels.analysis.temporal_filter(block, rect.size(), {trusted.begin(), trusted.end()}, tolerance,
                                     output_->plane<Pixel>(plane).at(rect));
  }
}

}  // namespace zoe
