#include "encoder/search/repeat_finder.h"

#include <cstring>
#include <unordered_map>

namespace zoe {
namespace {

constexpr int kCell = kMinBlockSize;
/// A pattern that is commoner than this in one picture is part of too many things to tell them apart.
constexpr size_t kMaxOccurrences = 48;
constexpr uint64_t kMixer = 0x9e3779b97f4a7c15;
/// A cell's hash shifts each row's in by this much, so that a row drops out after eight more and the hash can roll.
constexpr int kRowShift = 64 / kCell;

template <class Pixel>
uint64_t hash_row(const Pixel* samples) {
  std::array<uint64_t, sizeof(Pixel)> words;
  std::memcpy(words.data(), samples, sizeof(words));
  uint64_t hash = 0;
  for (const uint64_t word : words) hash = (hash ^ word) * kMixer;
  return hash ^ hash >> 32 ^ hash >> 56;
}

template <class Pixel>
uint64_t hash_cell(PlaneView<const Pixel> cell) {
  uint64_t hash = 0;
  for (int y = 0; y < kCell; ++y) hash = (hash << kRowShift) + hash_row(cell.row(y));
  return hash;
}

/// Intra prediction does well enough with a cell whose rows, or whose columns, are all the same.
template <class Pixel>
bool has_detail(PlaneView<const Pixel> cell) {
  bool rows_differ = false;
  bool columns_differ = false;
  for (int y = 0; y < kCell; ++y) {
    rows_differ |= std::memcmp(cell.row(y), cell.row(0), kCell * sizeof(Pixel)) != 0;
    columns_differ |= std::memcmp(cell.row(y), cell.row(y) + 1, (kCell - 1) * sizeof(Pixel)) != 0;
  }
  return rows_differ && columns_differ;
}

}  // namespace

template <class Pixel>
class RepeatFinder::Search {
 public:
  explicit Search(RepeatFinder& finder) : finder_(finder) {}

  void collect_patterns(const Picture& picture, std::span<const Picture* const> references) {
    const Size size = coded_size(picture.geometry());
    for (int y = 0; y < size.height; y += kCell) {
      for (int x = 0; x < size.width; x += kCell) {
        const PlaneView<const Pixel> cell = picture.plane<Pixel>(0).at(x, y);
        if (!has_detail(cell)) continue;
        const uint64_t hash = hash_cell(cell);
        const auto is_still = [&](const Picture* reference) {
          return hash_cell(reference->plane<Pixel>(0).at(x, y)) == hash;
        };
        if (std::any_of(references.begin(), references.end(), is_still)) continue;
        finder_.pattern_of_cell_[y / kCell * finder_.columns_ + x / kCell] =
            numbers_.emplace(hash, static_cast<int>(numbers_.size())).first->second;
        sieve_[sieve_index(hash)] = true;
      }
    }
    finder_.patterns_.resize(numbers_.size());
  }

  void scan(const Picture& picture, int reference) {
    if (numbers_.empty()) return;
    const Size size = coded_size(picture.geometry());
    std::vector<uint64_t> hashes(size.width - kCell + 1);
    std::vector<size_t> counts(numbers_.size());
    for (int y = 0; y < size.height; ++y) {
      const Pixel* row = picture.plane<Pixel>(0).row(y);
      for (size_t x = 0; x < hashes.size(); ++x) {
        const uint64_t hash = hashes[x] = (hashes[x] << kRowShift) + hash_row(row + x);
        if (!sieve_[sieve_index(hash)] || y < kCell - 1) continue;
        const auto number = numbers_.find(hash);
        if (number == numbers_.end() || ++counts[number->second] > kMaxOccurrences) continue;
        finder_.patterns_[number->second].push_back(
            {static_cast<int16_t>(x), static_cast<int16_t>(y - kCell + 1), static_cast<int8_t>(reference)});
      }
    }
  }

 private:
  static constexpr int kSieveBits = 18;
  static size_t sieve_index(uint64_t hash) { return hash * kMixer >> (64 - kSieveBits); }

  RepeatFinder& finder_;
  std::unordered_map<uint64_t, int> numbers_;
  std::vector<bool> sieve_ = std::vector<bool>(1 << kSieveBits);  ///< Rules out most hashes before the map is asked.
};

void RepeatFinder::find(const Picture& picture, std::span<const Picture* const> references) {
  const Size size = coded_size(picture.geometry());
  columns_ = size.width / kCell;
  pattern_of_cell_.assign(size.area() / (kCell * kCell), kNoPattern);
  with_pixel_type(picture.geometry(), [&]<class Pixel>(Pixel) {
    Search<Pixel> search(*this);
    search.collect_patterns(picture, references);
    // A few changed cells, such as a caret, do not repay a scan of whole pictures.
    constexpr size_t kCellsPerPattern = 400;
    if (patterns_.size() * kCellsPerPattern < pattern_of_cell_.size()) return;
    search.scan(picture, kSelf);
    for (size_t i = 0; i < references.size(); ++i) search.scan(*references[i], static_cast<int>(i));
  });
}

std::span<const RepeatFinder::Occurrence> RepeatFinder::occurrences(int x, int y) const {
  if (pattern_of_cell_.empty()) return {};
  const int pattern = pattern_of_cell_[y / kCell * columns_ + x / kCell];
  return pattern == kNoPattern ? std::span<const Occurrence>{} : patterns_[pattern];
}

}  // namespace zoe
