// The Linde-Buzo-Gray algorithm is Lloyd's, for vectors: give each training vector to its nearest word, move each word
// to the centroid of its cell, and repeat. It finds only a local optimum, so the start matters. It begins with a single
// word, and doubles the codebook by splitting cells each time that it has settled.

#include "lab/textbook/vq/lbg.h"

#include <random>

#include "lab/textbook/lossy/blocks.h"

namespace zoe::textbook {
namespace {

constexpr size_t kMostTrainingVectors = 32768;  ///< 32 for each word of the largest codebook.
constexpr int kMostLbgRounds = 12;
constexpr double kSettled = 0.99;  ///< A round that leaves more than this share of the error is the last.

/// The training vectors that are nearest to one word.
struct VoronoiCell {
  std::array<double, kVectorSize> sum{};
  double members = 0;
  double error = 0;
  Vector outlier{};  ///< The member furthest from the word.
  int outlier_distance = 0;
};

Vectors training_sample(const Vectors& vectors) {
  if (vectors.size() <= kMostTrainingVectors) return vectors;
  std::minstd_rand random(vectors.size());  // Even steps could fall on the same places in every frame.
  Vectors sample(kMostTrainingVectors);
  for (Vector& vector : sample) vector = vectors[random() % vectors.size()];
  return sample;
}

std::vector<VoronoiCell> partition(const Vectors& training, const Vectors& codebook) {
  std::vector<VoronoiCell> cells(codebook.size());
  for (const Vector& vector : training) {
    const size_t index = nearest_word(codebook, vector);
    const int distance = squared_distance(codebook[index], vector);
    VoronoiCell& cell = cells[index];
    for (int i = 0; i < kVectorSize; ++i) cell.sum[i] += vector[i];
    ++cell.members;
    cell.error += distance;
    if (distance > cell.outlier_distance) {
      cell.outlier = vector;
      cell.outlier_distance = distance;
    }
  }
  return cells;
}

Vector centroid(const VoronoiCell& cell) {
  Vector word{};
  for (int i = 0; i < kVectorSize; ++i) word[i] = static_cast<int16_t>(rounded(cell.sum[i] / cell.members));
  return word;
}

/// A second word for a cell: a step from its centroid towards its outlier, of at least 1 wherever they differ.
Vector split_off(const VoronoiCell& cell) {
  Vector word = centroid(cell);
  for (int i = 0; i < kVectorSize; ++i)
    word[i] = static_cast<int16_t>(cell.outlier[i] - (cell.outlier[i] - word[i]) * 3 / 4);
  return word;
}

/// The centroids of all cells in use, then more words up to `size`, split off from the cells with most error.
Vectors improved_codebook(std::vector<VoronoiCell> cells, size_t size) {
  std::erase_if(cells, [](const VoronoiCell& cell) { return cell.members == 0; });
  std::ranges::stable_sort(cells, std::greater{}, &VoronoiCell::error);
  Vectors codebook(cells.size());
  std::ranges::transform(cells, codebook.begin(), centroid);
  for (const VoronoiCell& cell : cells) {
    if (codebook.size() < size && cell.error > 0) codebook.push_back(split_off(cell));
  }
  return codebook;
}

}  // namespace

Vectors train_codebook(const Vectors& vectors, int bits) {
  const Vectors training = training_sample(vectors);
  Vectors codebook(1);
  for (size_t size = 1; size <= size_t{1} << bits; size *= 2) {
    double last_error = HUGE_VAL;
    for (int round = 0; round < kMostLbgRounds; ++round) {
      const std::vector<VoronoiCell> cells = partition(training, codebook);
      double error = 0;
      for (const VoronoiCell& cell : cells) error += cell.error;
      codebook = improved_codebook(cells, size);
      if (error >= kSettled * last_error) break;
      last_error = error;
    }
  }
  return codebook;
}

}  // namespace zoe::textbook
