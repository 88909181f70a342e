#include "encoder/search/repeat_finder.h"

#include <algorithm>
#include <bitset>
#include <cstring>
#include <limits>
#include <unordered_map>

namespace zoe {
namespace {

constexpr int kCell = kMinBlockSize;
/// A pattern that is commoner than this in one picture is part of too many things to tell them apart.
constexpr size_t kMaxOccurrences = 48;
constexpr uint64_t kMixer = 0x9e3779b97f4a7c15;
/// A cell's hash shifts each row's in by this much, so that a row drops out after eight more and the hash can roll.
constexpr int kRowShift = 64 / kCell;

/// Times a sample, this fills a word with it.
template <class Pixel>
constexpr uint64_t kEachSample = ~uint64_t{0} / std::numeric_limits<Pixel>::max();

/// Keeps the top `bits` of each sample in a word.
template <class Pixel>
uint64_t mask_of(int bits) {
  const uint64_t sample = ((1 << kBitDepth<Pixel>)-1) & -(1 << std::max(kBitDepth<Pixel> - bits, 0));
  return sample * kEachSample<Pixel>;
}

template <class Pixel>
using RowWords = std::array<uint64_t, sizeof(Pixel)>;

template <class Pixel>
RowWords<Pixel> words_of(const Pixel* samples) {
  RowWords<Pixel> words;
  std::memcpy(words.data(), samples, sizeof(words));
  return words;
}

template <class Pixel>
uint64_t hash_row(const Pixel* samples, uint64_t mask) {
  uint64_t hash = 0;
  for (const uint64_t word : words_of(samples)) hash = (hash ^ (word & mask) ^ (word & mask) >> 37) * kMixer;
  return hash ^ hash >> 32 ^ hash >> 56;
}

template <class Pixel>
uint64_t hash_cell(PlaneView<const Pixel> cell, uint64_t mask) {
  uint64_t hash = 0;
  for (int y = 0; y < kCell; ++y) hash = (hash << kRowShift) + hash_row(cell.row(y), mask);
  return hash;
}

/// Intra prediction does well enough with a cell whose rows, or whose columns, are all the same.
template <class Pixel>
bool has_detail(PlaneView<const Pixel> cell, uint64_t mask) {
  const RowWords<Pixel> top = words_of(cell.row(0));
  uint64_t changes_down = 0;
  uint64_t changes_across = 0;
  for (int y = 0; y < kCell; ++y) {
    const RowWords<Pixel> words = words_of(cell.row(y));
    for (size_t i = 0; i < words.size(); ++i) {
      changes_down |= words[i] ^ top[i];
      changes_across |= words[i] ^ cell(0, y) * kEachSample<Pixel>;
    }
  }
  return (changes_down & mask) != 0 && (changes_across & mask) != 0;
}

template <class Pixel>
bool is_expected_in(const RepeatFinder::Reference& reference, int left, int top, uint64_t hash, uint64_t mask) {
  const Size size = coded_size(reference.picture->geometry());
  const auto is_at = [&](Displacement displacement) {
    const int x = std::clamp(left + displacement.x, 0, size.width);
    const int y = std::clamp(top + displacement.y, 0, size.height);
    return hash_cell(reference.picture->plane<Pixel>(0).at(x, y), mask) == hash;
  };
  return is_at({}) || std::ranges::any_of(reference.scrolls, is_at);
}

}  // namespace

template <class Pixel>
class RepeatFinder::Search {
 public:
  Search(RepeatFinder& finder, int bits) : finder_(finder), mask_(mask_of<Pixel>(bits)) {}

  void collect_patterns(const Picture& picture, std::span<const Reference> references) {
    const Size size = coded_size(picture.geometry());
    for (int y = 0; y < size.height; y += kCell) {
      for (int x = 0; x < size.width; x += kCell) {
        const PlaneView<const Pixel> cell = picture.plane<Pixel>(0).at(x, y);
        if (!has_detail(cell, mask_)) continue;
        const uint64_t hash = hash_cell(cell, mask_);
        const auto has_it = [&](const Reference& reference) {
          return is_expected_in<Pixel>(reference, x, y, hash, mask_);
        };
        if (std::ranges::any_of(references, has_it)) continue;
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
    const PlaneView<const Pixel> luma = picture.plane<Pixel>(0);
    hashes_.assign(size.width - kCell + 1, 0);
    counts_.assign(numbers_.size(), 0);
    std::vector<int> equal_rows(divide_up(size.width, kStrip));
    for (int y = 0; y < size.height; ++y) {
      for (int left = 0; left < std::ssize(hashes_); left += kStrip) {
        const int right = std::min(left + kStrip, static_cast<int>(hashes_.size()));
        // Most of a screen is blank. Where the rows repeat, cells have no detail and their hashes stay as they are.
        int& repeats = equal_rows[left / kStrip];
        const Pixel* row = luma.row(y);
        repeats = y > 0 && std::equal(row + left, row + right + kCell - 1, &luma(left, y - 1)) ? repeats + 1 : 0;
        if (repeats < kCell) scan_row(row, left, right, y - kCell + 1, reference);
      }
    }
  }

 private:
  static constexpr int kSieveBits = 18;
  static constexpr int kStrip = 64;
  static size_t sieve_index(uint64_t hash) { return hash * kMixer >> (64 - kSieveBits); }

  /// `row` is the last of the cells whose first is `top`.
  void scan_row(const Pixel* row, int left, int right, int top, int reference) {
    uint64_t* const hashes = hashes_.data();
    const uint64_t mask = mask_;
    for (int x = left; x < right; ++x) {
      const uint64_t hash = hashes[x] = (hashes[x] << kRowShift) + hash_row(row + x, mask);
      if (sieve_[sieve_index(hash)] && top >= 0) [[unlikely]]
        note(hash, {static_cast<int16_t>(x), static_cast<int16_t>(top), static_cast<int8_t>(reference)});
    }
  }

  void note(uint64_t hash, Occurrence occurrence) {
    const auto number = numbers_.find(hash);
    if (number != numbers_.end() && ++counts_[number->second] <= kMaxOccurrences)
      finder_.patterns_[number->second].push_back(occurrence);
  }

  RepeatFinder& finder_;
  uint64_t mask_;
  std::unordered_map<uint64_t, int> numbers_;
  std::bitset<1 << kSieveBits> sieve_;  ///< Rules out most hashes before the map is asked.
  std::vector<uint64_t> hashes_;        ///< Of the cells that end in the last row scanned.
  std::vector<size_t> counts_;          ///< Of each pattern in the picture being scanned.
};

double RepeatFinder::find(const Picture& picture, std::span<const Reference> references, int bits) {
  const Size size = coded_size(picture.geometry());
  columns_ = size.width / kCell;
  pattern_of_cell_.assign(size.area() / (kCell * kCell), kNoPattern);
  with_pixel_type(picture.geometry(), [&]<class Pixel>(Pixel) {
    Search<Pixel> search(*this, bits);
    search.collect_patterns(picture, references);
    // A few changed cells, such as a caret, do not repay a scan of whole pictures.
    constexpr size_t kCellsPerPattern = 400;
    if (patterns_.size() * kCellsPerPattern < pattern_of_cell_.size()) return;
    search.scan(picture, kSelf);
    for (size_t i = 0; i < references.size(); ++i) search.scan(*references[i].picture, static_cast<int>(i));
  });
  int sought = 0;
  int found = 0;
  for (const int pattern : pattern_of_cell_) {
    sought += pattern != kNoPattern ? 1 : 0;
    found += pattern != kNoPattern && patterns_[pattern].size() > 1 ? 1 : 0;
  }
  return sought == 0 ? 1 : static_cast<double>(found) / sought;
}

std::span<const RepeatFinder::Occurrence> RepeatFinder::occurrences(int x, int y) const {
  if (pattern_of_cell_.empty()) return {};
  const int pattern = pattern_of_cell_[y / kCell * columns_ + x / kCell];
  return pattern == kNoPattern ? std::span<const Occurrence>{} : patterns_[pattern];
}

}  // namespace zoe
