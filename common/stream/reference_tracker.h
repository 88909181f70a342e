#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <span>
#include <vector>

#include "common/stream/frame_header.h"

namespace zoe {

/// Works out from the frame headers alone which frames each frame refers to, so that no header has to list them.
/// Those of a resilient stream do all the same, since the headers before them may be lost.
/// `Handle` is whatever the user keeps for a frame.
template <class Handle>
class ReferenceTracker {
 public:
  struct Entry {
    int64_t display_index = 0;
    int level = 0;
    Handle handle{};
    bool is_substitute = false;  ///< A listed reference is not there, and the handle is that of the nearest frame.
  };

  struct Dependencies {
    /// Past and future frames by turns, nearest first, starting with the past.
    std::vector<Entry> references;
    /// Whose probabilities and loop filters the frame takes over: the last P or B frame of its level or, failing that,
    /// of the deepest level above it.
    std::optional<Entry> predecessor;
  };

  /// The display index of the last I or P frame.
  int64_t anchor() const { return anchor_; }

  /// The long-term references that a next P frame may recall, newest first.
  std::span<const Entry> memories() const { return std::span(memories_).first(key_is_anchor_ ? 0 : memories_.size()); }

  /// The last I or P frame; there must be one.
  const Entry& last_anchor() const { return kept_[0].back(); }

  int kept_frames() const {
    auto count = static_cast<int>(memories_.size());
    for (const std::vector<Entry>& kept : kept_) count += static_cast<int>(kept.size());
    return count;
  }

  /// Call for each frame in coding order.
  Dependencies add(const FrameHeader& header, const Handle& handle) {
    // B frames that precede a key frame in display order may refer across it. No later frame may.
    if (header.type != FrameType::kB && key_is_anchor_) forget_before(anchor_);
    Dependencies dependencies;
    const Entry entry{header.display_index, header.level, handle};
    if (header.lists_references()) {
      dependencies.references = listed_references(header);
    } else if (header.type != FrameType::kI) {
      dependencies.references = select_references(header);
      if (!dependencies.references.empty()) use_memories(header, dependencies.references);
      for (int level = header.level; level >= 0 && !dependencies.predecessor; --level)
        dependencies.predecessor = latest_[level];
      latest_[header.level] = entry;
    }
    if (header.type != FrameType::kB) {
      anchor_ = header.display_index;
      key_is_anchor_ = header.type == FrameType::kI;
    }
    if (header.is_reference) {
      std::vector<Entry>& kept = kept_[header.level];
      kept.push_back(entry);
      // The B frames between two anchors need both. A stream with few references thus needs little memory.
      const int wanted = header.level == 0 ? std::min(header.past_references + 1, kKeptAnchors)
                                           : std::min(header.past_references, kKeptPerLevel);
      while (std::ssize(kept) > wanted) kept.erase(kept.begin());
    }
    return dependencies;
  }

 private:
  static constexpr int kKeptAnchors = 4;
  static constexpr int kKeptPerLevel = 2;

  void forget_before(int64_t display_index) {
    for (auto& kept : kept_)
      std::erase_if(kept, [&](const Entry& entry) { return entry.display_index < display_index; });
    latest_ = {};
    memories_.clear();
  }

  void use_memories(const FrameHeader& header, std::vector<Entry>& references) {
    if (header.recalls > 0 && header.recalls <= std::ssize(memories_))
      references.push_back(memories_[header.recalls - 1]);
    if (!header.remembers) return;
    memories_.insert(memories_.begin(), references.front());
    if (memories_.size() > kMaxMemories) memories_.pop_back();
  }

  // A B frame refers only to shallower levels, so the frames of one level do not wait for each other's pixels.
  std::vector<Entry> select_references(const FrameHeader& header) const {
    std::vector<Entry> past;
    std::vector<Entry> future;
    for (int level = 0; level < std::max(header.level, 1); ++level) {
      for (const Entry& entry : kept_[level]) {
        if (entry.display_index < header.display_index) past.push_back(entry);
        if (entry.display_index > header.display_index && header.type == FrameType::kB) future.push_back(entry);
      }
    }
    const auto keep_nearest = [&](std::vector<Entry>& entries, size_t count) {
      std::stable_sort(entries.begin(), entries.end(), [&](const Entry& a, const Entry& b) {
        return std::abs(a.display_index - header.display_index) < std::abs(b.display_index - header.display_index);
      });
      entries.resize(std::min(entries.size(), count));
    };
    keep_nearest(past, header.past_references);
    keep_nearest(future, header.future_references);
    return by_turns(past, future);
  }

  std::vector<Entry> listed_references(const FrameHeader& header) const {
    const auto look_up = [&](std::span<const int> distances, int direction) {
      std::vector<Entry> entries;
      for (const int64_t distance : distances) {
        const int64_t index = header.display_index + direction * distance;
        const Entry* entry = distance != 0 ? nearest_to(index) : nullptr;
        if (entry != nullptr) entries.push_back({index, entry->level, entry->handle, entry->display_index != index});
      }
      return entries;
    };
    return by_turns(look_up(header.past_distances, -1), look_up(header.future_distances, 1));
  }

  const Entry* nearest_to(int64_t display_index) const {
    const auto distance = [&](const Entry& entry) { return std::abs(entry.display_index - display_index); };
    const Entry* nearest = nullptr;
    for (const std::vector<Entry>& kept : kept_) {
      for (const Entry& entry : kept) {
        if (nearest == nullptr || distance(entry) < distance(*nearest)) nearest = &entry;
      }
    }
    return nearest;
  }

  static std::vector<Entry> by_turns(const std::vector<Entry>& past, const std::vector<Entry>& future) {
    std::vector<Entry> references;
    for (size_t rank = 0; rank < kMaxPastReferences; ++rank) {
      if (rank < past.size()) references.push_back(past[rank]);
      if (rank < future.size()) references.push_back(future[rank]);
    }
    return references;
  }

  std::array<std::vector<Entry>, kLevels> kept_;
  std::array<std::optional<Entry>, kLevels> latest_;
  std::vector<Entry> memories_;
  int64_t anchor_ = -1;
  bool key_is_anchor_ = false;
};

}  // namespace zoe
