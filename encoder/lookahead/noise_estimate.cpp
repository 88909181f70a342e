#include "encoder/lookahead/noise_estimate.h"

#include <algorithm>
#include <vector>

#include "common/block.h"

namespace zoe {
namespace {

constexpr int kMostBlocks = 1024;
constexpr size_t kFewestInBand = 3;
/// A block that differs more than this many times as much as its like has moved or changed.
constexpr float kOutlier = 2;
/// Noise varies with brightness, but a band with more than this many times the usual holds something else.
constexpr float kMostOverUsual = 3;

/// A block less its match. The match is a whole number of samples away, since interpolation would smooth its noise.
struct Difference {
  Size size;
  std::array<int16_t, kSearchBlock.area()> samples{};

  /// Of the noise in one of the two frames, for samples this far apart. `offset` is a change of light.
  float covariance(int across, int down, float offset) const {
    int sum = 0;
    for (int y = down; y < size.height; ++y) {
      const int16_t* line = &samples[y * size.width];
      const int16_t* above = line - ptrdiff_t{down} * size.width;
      for (int x = across; x < size.width; ++x) sum += line[x] * above[x - across] + line[x - across] * above[x];
    }
    const int products = 2 * (size.width - across) * (size.height - down);
    return (static_cast<float>(sum) / static_cast<float>(products) - offset * offset) / 2;
  }

  float mean() const {
    int sum = 0;
    for (const int sample : samples) sum += sample;
    return static_cast<float>(sum) / static_cast<float>(size.area());
  }
};

void discount_smooth_changes(NoiseEstimate& noise) {
  // Even coarse grain has lost more than this of its correlation two samples away.
  constexpr float kLeastLoss = 0.45F;
  const NoiseEstimate::Correlations& luma = noise.correlations[0];
  const float loss = luma[0][0] > 0 ? std::clamp((1 - luma[2][2] / luma[0][0]) / kLeastLoss, 0.0F, 1.0F) : 0;
  noise.roughness = loss * loss;
  noise.usual_luma_variance *= noise.roughness;
  for (float& variance : noise.luma_variances) variance *= noise.roughness;
  for (float& variance : noise.chroma_variances) variance *= noise.roughness;
}

struct Match {
  BlockRect rect;
  const Picture* other;
  int right;  ///< From the block to its match.
  int down;
  int band = 0;
  int64_t detail = 0;  ///< Of the sum of the two, which says nothing of their difference.
  float variance = 0;  ///< Of that difference.
};

template <class Pixel>
class NoiseMeter {
 public:
  explicit NoiseMeter(const Picture& picture) : picture_(picture) {}

  void add_block(int column, int row, const std::deque<FieldSearch>& searches) {
    const Geometry& geometry = picture_.geometry();
    for (const FieldSearch& search : searches) {
      const MotionVector vector = search.field().at(column, row);
      Match match{search_block(column, row), &search.reference(), vector.x / kPixel, vector.y / kPixel};
      const auto fits = [&](int right, int down) {
        const BlockRect& rect = match.rect;
        return rect.x + right >= 0 && rect.y + down >= 0 && rect.right() + right <= geometry.width &&
               rect.bottom() + down <= geometry.height;
      };
      // A frame that is repeated, or a black bar, says nothing of the noise.
      if (!fits(0, 0) || !fits(match.right, match.down) || !measure(match)) continue;
      bands_[match.band].push_back(match);
      return;
    }
  }

  NoiseEstimate estimate() {
    std::vector<Match> all;
    for (std::vector<Match>& band : bands_) {
      keep_quietest(band);
      all.insert(all.end(), band.begin(), band.end());
    }
    NoiseEstimate noise;
    if (all.empty()) return noise;
    const float most = kMostOverUsual * variance_at(all, all.size() / 2);
    std::erase_if(all, [most](const Match& match) { return match.variance > most; });
    for (int band = 0; band < Grain::kBands; ++band)
      noise.luma_variances[band] = std::min(variance_of(nearest_band(band), 0), most / kUnit);
    for (int plane = 0; plane < picture_.geometry().planes(); ++plane) {
      (plane == 0 ? noise.usual_luma_variance : noise.chroma_variances[plane - 1]) = variance_of(all, plane);
      add_correlations(all, plane, noise.correlations[std::min(plane, 1)]);
    }
    discount_smooth_changes(noise);
    return noise;
  }

 private:
  static constexpr float kUnit = 1 << 2 * kExtraBits<Pixel>;

  std::array<PlaneView<const Pixel>, 2> blocks_of(const Match& match, int plane) const {
    const Geometry& geometry = picture_.geometry();
    const BlockRect rect = plane_rect(match.rect, geometry, plane);
    return {picture_.plane<Pixel>(plane).at(rect),
            match.other->plane<Pixel>(plane).at(rect).at(match.right >> geometry.shift_x(plane),
                                                         match.down >> geometry.shift_y(plane))};
  }

  /// Returns whether the two differ.
  bool measure(Match& match) const {
    const auto [block, other] = blocks_of(match, 0);
    int sum = 0;
    int squares = 0;
    int differences = 0;
    for (int y = 0; y < kSearchBlockSize; ++y) {
      for (int x = 0; x < kSearchBlockSize; ++x) {
        const int both = block(x, y) + other(x, y);
        sum += both;
        squares += both * both;
        differences += (block(x, y) - other(x, y)) * (block(x, y) - other(x, y));
      }
    }
    match.band = NoiseEstimate::band_of(block);
    match.detail = squares - int64_t{sum} * sum / kSearchBlock.area();
    match.variance = static_cast<float>(differences) / (2 * kSearchBlock.area());
    return differences > 0;
  }

  static float variance_at(std::vector<Match>& matches, size_t rank) {
    std::ranges::stable_sort(matches, {}, &Match::variance);
    return matches[rank].variance;
  }

  static void keep_quietest(std::vector<Match>& band) {
    std::ranges::stable_sort(band, {}, &Match::detail);
    band.resize(band.size() / 3 < kFewestInBand ? 0 : band.size() / 3);
    if (band.empty()) return;
    const float most = kOutlier * variance_at(band, band.size() / 3);
    std::erase_if(band, [most](const Match& match) { return match.variance > most; });
  }

  /// Some band must have blocks.
  const std::vector<Match>& nearest_band(int band) const {
    for (int distance = 0;; ++distance) {
      for (const int other : {band - distance, band + distance}) {
        if (other >= 0 && other < Grain::kBands && !bands_[other].empty()) return bands_[other];
      }
    }
  }

  Difference difference_of(const Match& match, int plane) const {
    const auto [block, other] = blocks_of(match, plane);
    Difference difference{plane_rect(match.rect, picture_.geometry(), plane).size()};
    for (int y = 0; y < difference.size.height; ++y) {
      for (int x = 0; x < difference.size.width; ++x)
        difference.samples[y * difference.size.width + x] = static_cast<int16_t>(block(x, y) - other(x, y));
    }
    return difference;
  }

  /// Calls `visit(difference, offset)` for each match, with the change of light that they share.
  template <class Visitor>
  void for_each_difference(const std::vector<Match>& matches, int plane, Visitor visit) const {
    std::vector<Difference> differences;
    float offset = 0;
    for (const Match& match : matches)
      offset += differences.emplace_back(difference_of(match, plane)).mean() / static_cast<float>(matches.size());
    for (const Difference& difference : differences) visit(difference, offset);
  }

  float variance_of(const std::vector<Match>& matches, int plane) const {
    float sum = 0;
    for_each_difference(matches, plane, [&](const Difference& difference, float offset) {
      sum += difference.covariance(0, 0, offset);
    });
    return std::max(sum, 0.0F) / kUnit / static_cast<float>(matches.size());
  }

  void add_correlations(const std::vector<Match>& matches, int plane, NoiseEstimate::Correlations& sums) const {
    for_each_difference(matches, plane, [&](const Difference& difference, float offset) {
      for (int down = 0; down < NoiseEstimate::kLags; ++down) {
        for (int across = 0; across < NoiseEstimate::kLags; ++across)
          sums[down][across] += difference.covariance(across, down, offset);
      }
    });
  }

  const Picture& picture_;
  std::array<std::vector<Match>, Grain::kBands> bands_;
};

}  // namespace

NoiseEstimate estimate_noise(const Picture& picture, const std::deque<FieldSearch>& searches) {
  return with_pixel_type(picture.geometry(), [&]<class Pixel>(Pixel) {
    NoiseMeter<Pixel> meter(picture);
    const MotionField& field = searches.front().field();
    const int spacing = divide_up(field.columns() * field.rows(), kMostBlocks);
    for (int row = 0; row < field.rows(); ++row) {
      for (int column = row % spacing; column < field.columns(); column += spacing)
        meter.add_block(column, row, searches);
    }
    return meter.estimate();
  });
}

}  // namespace zoe
