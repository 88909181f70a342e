#include "lab/motion/tally.h"

#include <cmath>

#include "lab/textbook/coders/message.h"

namespace zoe::motion {
namespace {

double entropy_of_counts(std::span<const uint64_t> counts) {
  textbook::Histogram histogram;
  for (textbook::Symbol symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] > 0) histogram.push_back({symbol, counts[symbol]});
  }
  return textbook::entropy(histogram);
}

}  // namespace

Tally::Tally(const Search& search, int bit_depth)
    : search_(search), max_sample_((1 << bit_depth) - 1), residual_counts_(2 * max_sample_ + 1) {}

void Tally::add(const FramePair& frames, const VectorField& field, const VectorField& best) {
  for (size_t index = 0; index < field.matches.size(); ++index) {
    const Match& match = field.matches[index];
    ++vector_counts_[{match.vector.x, match.vector.y}];
    points_ += match.points;
    if (match.sad == best.matches[index].sad) ++best_blocks_;
  }
  blocks_ += std::ssize(field.matches);
  seconds_ += field.seconds;

  const Picture prediction = frames.predict(field);
  const Geometry& geometry = prediction.geometry();
  with_pixel_type(geometry, [&]<class Pixel>(Pixel) {
    for (int y = 0; y < geometry.height; ++y) {
      const Pixel* actual = frames.current().plane<Pixel>(0).row(y);
      const Pixel* predicted = prediction.plane<Pixel>(0).row(y);
      for (int x = 0; x < geometry.width; ++x) ++residual_counts_[max_sample_ + actual[x] - predicted[x]];
    }
  });
  samples_ += int64_t{geometry.width} * geometry.height;
}

double Tally::psnr() const {
  double squared_error = 0;
  for (int residual = -max_sample_; residual <= max_sample_; ++residual) {
    squared_error += static_cast<double>(residual_counts_[max_sample_ + residual]) * residual * residual;
  }
  return -10 * std::log10(squared_error / static_cast<double>(samples_) / max_sample_ / max_sample_);
}

double Tally::residual_entropy() const { return entropy_of_counts(residual_counts_); }

double Tally::vector_entropy() const {
  std::vector<uint64_t> counts;
  counts.reserve(vector_counts_.size());
  for (const auto& [vector, count] : vector_counts_) counts.push_back(count);
  return entropy_of_counts(counts);
}

double Tally::bits_per_sample() const { return residual_entropy() + vector_entropy() / per_block(samples_); }

}  // namespace zoe::motion
