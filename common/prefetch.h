#pragma once

#include <cstddef>
#include <span>

namespace zoe {

/// Starts to bring items into the cache. The CPU does not foresee reads of many short runs, such as a superblock's.
template <class T>
void prefetch(const T* items, size_t count) {
  constexpr size_t kCacheLine = 64;
  const std::span<const std::byte> bytes = std::as_bytes(std::span(items, count));
  for (size_t offset = 0; offset < bytes.size(); offset += kCacheLine) __builtin_prefetch(&bytes[offset]);
}

}  // namespace zoe
