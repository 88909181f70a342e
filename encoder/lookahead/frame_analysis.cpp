#include "encoder/lookahead/frame_analysis.h"

#include "common/predict/reference_plane.h"
#include "encoder/search/gradient_fit.h"

namespace zoe {
namespace {

template <class Pixel>
PredictionError error_of(const Kernels<Pixel>& kernels, PlaneView<const Pixel> block, PlaneView<const Pixel> prediction,
                         uint32_t satd) {
  const auto squares = static_cast<float>(kernels.distortion.sse(block, prediction, kSearchBlock));
  return {static_cast<float>(satd) / kSearchBlock.area(), squares / (kSearchBlock.area() << 2 * kExtraBits<Pixel>)};
}

/// The best of three crude predictions from the source's own samples: from above, from the left, and flat.
template <class Pixel>
PredictionError intra_error(const Kernels<Pixel>& kernels, PlaneView<const Pixel> block) {
  alignas(64) std::array<Pixel, kSearchBlock.area() + 32> from_left;
  alignas(64) std::array<Pixel, kSearchBlock.width + 32> flat;
  int sum = 0;
  for (int i = 0; i < kSearchBlockSize; ++i) {
    std::fill_n(&from_left[i * kSearchBlock.width], kSearchBlock.width, block(-1, i));
    sum += block(-1, i) + block(i, -1);
  }
  flat.fill(static_cast<Pixel>(sum / (2 * kSearchBlockSize)));
  const std::array<PlaneView<const Pixel>, 3> predictions{
      {{block.row(-1), 0}, {from_left.data(), kSearchBlock.width}, {flat.data(), 0}}};
  std::array<uint32_t, 3> sads{};
  for (size_t i = 0; i < sads.size(); ++i) sads[i] = kernels.distortion.sad(block, predictions[i], kSearchBlock);
  const PlaneView<const Pixel> best = predictions[std::min_element(sads.begin(), sads.end()) - sads.begin()];
  return error_of(kernels, block, best, kernels.distortion.satd(block, best, kSearchBlock));
}

float noisiness_of(const BlockMap<BlockCosts>& costs) {
  constexpr float kHalfNoisySatd = 2.5F;
  constexpr float kBlackBarSatd = 0.05F;
  std::vector<float> errors;
  for (int row = 0; row < costs.rows(); row += 2) {
    for (int column = 0; column < costs.columns(); column += 2) {
      if (costs.at(column, row).intra.satd > kBlackBarSatd) errors.push_back(costs.at(column, row).least().satd);
    }
  }
  if (errors.empty()) return 0;
  const auto calm = errors.begin() + std::ssize(errors) / 5;
  std::nth_element(errors.begin(), calm, errors.end());
  const float ratio = *calm * *calm / (kHalfNoisySatd * kHalfNoisySatd);
  return ratio * ratio / (1 + ratio * ratio);
}

}  // namespace

FrameAnalysis::FrameAnalysis(const EncoderConfiguration& configuration, const FrameHeader& header, SourcePointer source,
                             const std::vector<SourcePointer>& references)
    : configuration_(configuration),
      header_(header),
      refresh_(configuration.sequence, header),
      source_(std::move(source)),
      costs_(configuration.geometry()) {
  const EncoderSettings& settings = configuration.settings;
  const size_t count = std::min<size_t>(references.size(), header.type == FrameType::kB ? kMaxSearched : 1);
  for (size_t i = 0; i < count; ++i) {
    const auto distance = static_cast<int>(references[i]->display_index - source_->display_index);
    const int range = settings.range.value_or(default_range(configuration.geometry(), settings.search, distance));
    reference_indices_.push_back(references[i]->display_index);
    searches_.emplace_back(source_, references[i], settings.search, range, settings.cpu,
                           configuration.effort.lookahead_spacing);
  }
}

Job FrameAnalysis::submit(Scheduler& scheduler, int64_t order) {
  Job prepared;
  if (searched() > 0)
    prepared =
        scheduler.submit({.rows = searched()}, order, {}, [this](const Task& task) { prepare(searches_[task.row]); });
  const Job bands =
      scheduler.submit({.rows = band_count(configuration_.geometry())}, order, {prepared}, [this](const Task& task) {
        for (FieldSearch& search : searches_) search.search_band(task.row);
        with_pixel_type(configuration_.geometry(), [&]<class Pixel>(Pixel) { analyse_band<Pixel>(task.row); });
      });
  return scheduler.submit({}, order, {bands}, [this](const Task&) {
    noisiness_ = noisiness_of(costs_);
    if (seeks_repeats()) {
      std::vector<RepeatFinder::Reference> references;
      references.reserve(searches_.size());
      for (const FieldSearch& search : searches_) references.push_back({&search.reference(), search.scrolls()});
      // Where little repeats exactly, the screen has been compressed, and light is only told from dark.
      constexpr double kCleanShare = 0.5;
      if (repeats_[0].find(source_->picture(), references) < kCleanShare)
        repeats_[1].find(source_->picture(), references, 1);
    }
    for (FieldSearch& search : searches_) search.release_sources();
    source_.reset();
  });
}

bool FrameAnalysis::seeks_repeats() const { return header_.screen_content && configuration_.uses(Tool::kRepeatSearch); }

void FrameAnalysis::prepare(FieldSearch& search) const {
  const EncoderSettings& settings = configuration_.settings;
  search.prepare();
  // The other methods are there to be compared as the textbooks have them.
  if (seeks_repeats() && settings.search == SearchMethod::kHierarchical && !settings.me_only)
    search.follow_scrolls(settings.range.value_or(kWidestRange));
}

int64_t FrameAnalysis::me_points() const {
  int64_t points = 0;
  for (const FieldSearch& search : searches_) points += search.points();
  return points;
}

int64_t FrameAnalysis::search_points() const {
  const int spacing = configuration_.effort.lookahead_spacing;
  const int predictions = searched() == 2 ? 3 : searched();  // From each reference, and from both.
  return me_points() + int64_t{predictions} * divide_up(costs_.columns(), spacing) * divide_up(costs_.rows(), spacing);
}

int64_t FrameAnalysis::search_blocks() const { return int64_t{searched()} * costs_.columns() * costs_.rows(); }

// Refines each vector to a fraction of a pixel, and measures what is left to code.
template <class Pixel>
void FrameAnalysis::analyse_band(int band) {
  const Kernels<Pixel>& kernels = kernels_for<Pixel>(configuration_.settings.cpu);
  std::array<ReferencePlane<Pixel>, kMaxSearched> references;
  for (int i = 0; i < searched(); ++i) references[i] = {kernels, searches_[i].reference(), 0};
  alignas(64) std::array<std::array<int16_t, kSearchBlock.area() + 32>, kMaxSearched> precise;
  alignas(64) std::array<Pixel, kSearchBlock.area() + 32> samples;
  const PlaneView<Pixel> prediction{samples.data(), kSearchBlock.width};

  const int spacing = configuration_.effort.lookahead_spacing;
  for (int row = band * kBandRows; row < std::min((band + 1) * kBandRows, costs_.rows()); row += spacing) {
    for (int column = 0; column < costs_.columns(); column += spacing) {
      const BlockRect rect = search_block(column, row);
      const PlaneView<const Pixel> block = source_->picture().plane<Pixel>(0).at(rect);
      uint32_t best = std::numeric_limits<uint32_t>::max();
      BlockCosts costs;
      const auto consider = [&](int first, int second) {
        kernels.inter.blend(precise[first].data(), precise[second].data(), kEqualWeight, kSearchBlock, prediction);
        const uint32_t cost = kernels.distortion.satd(block, prediction, kSearchBlock);
        if (cost > best) return;
        best = cost;
        costs.inter = error_of<Pixel>(kernels, block, prediction, cost);
        costs.references = static_cast<uint8_t>(1 << first | 1 << second);
      };
      for (int i = 0; i < searched(); ++i) {
        MotionVector vector = searches_[i].field().at(column, row);
        vector = vector + GradientFit(kernels, block,
                                      references[i].displaced(rect, vector.x / kPixel, vector.y / kPixel), kSearchBlock)
                              .shift();
        searches_[i].field().fill(column, row, spacing, vector);
        references[i].fetch_precise(rect, vector, precise[i].data());
        consider(i, i);
      }
      if (searched() == 2) consider(0, 1);
      costs.intra = intra_error(kernels, block);
      costs.brightness = brightness_of(block);
      if (is_refreshed(column, row)) costs.references = 0;
      costs_.fill(column, row, spacing, costs);
    }
  }
}

}  // namespace zoe
