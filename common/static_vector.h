#pragma once

#include <algorithm>
#include <array>
#include <cassert>

namespace zoe {

/// A short list that lives where it is declared, for use inside the block loop.
template <class T, int Capacity>
class StaticVector {
 public:
  constexpr StaticVector() {}  // NOLINT(modernize-use-equals-default): = default would zero the items.
  constexpr StaticVector(std::initializer_list<T> items) {
    for (const T& item : items) push_back(item);
  }

  constexpr int size() const { return size_; }
  constexpr bool empty() const { return size_ == 0; }
  constexpr bool full() const { return size_ >= Capacity; }
  constexpr T& operator[](int index) { return items_[index]; }
  constexpr const T& operator[](int index) const { return items_[index]; }
  constexpr T* begin() { return items_.data(); }
  constexpr T* end() { return items_.data() + size_; }
  constexpr const T* begin() const { return items_.data(); }
  constexpr const T* end() const { return items_.data() + size_; }

  constexpr void push_back(const T& item) {
    assert(!full());
    items_[size_++] = item;
  }
  constexpr void truncate(int size) { size_ = std::min(size_, size); }

  constexpr int index_of(const T& item) const {
    for (int i = 0; i < size_; ++i) {
      if (items_[i] == item) return i;
    }
    return -1;
  }
  constexpr bool contains(const T& item) const { return index_of(item) >= 0; }

  /// Appends an item unless it is there already or there is no room. Returns whether it did.
  constexpr bool add_unique(const T& item) {
    if (full() || contains(item)) return false;
    push_back(item);
    return true;
  }

 private:
  std::array<T, Capacity> items_;
  int size_ = 0;
};

}  // namespace zoe
