#include "common/aligned_buffer.h"

#include <new>

#include "common/platform.h"

namespace zoe {

AlignedBuffer::AlignedBuffer(size_t bytes) {
  constexpr size_t kHugePage = size_t{2} << 20;
  const bool huge = bytes >= kHugePage * 3 / 4;
  const size_t alignment = huge ? kHugePage : kAlignment;
  const size_t rounded = (bytes + alignment - 1) / alignment * alignment;
  memory_.reset(std::aligned_alloc(alignment, rounded));
  if (!memory_) throw std::bad_alloc();
  // A last huge page that would stay mostly empty is left to small pages.
  if (huge) platform::ask_for_huge_pages(memory_.get(), (bytes + kHugePage / 2) / kHugePage * kHugePage);
}

}  // namespace zoe
