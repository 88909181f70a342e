#include "common/aligned_buffer.h"

#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace zoe {

AlignedBuffer::AlignedBuffer(size_t bytes) {
  constexpr size_t kHugePage = size_t{2} << 20;
  const bool huge = bytes >= kHugePage * 3 / 4;
  const size_t alignment = huge ? kHugePage : kAlignment;
  const size_t rounded = (bytes + alignment - 1) / alignment * alignment;
  memory_.reset(std::aligned_alloc(alignment, rounded));
  if (!memory_) throw std::bad_alloc();
#ifdef __linux__
  // A last huge page that would stay mostly empty is left to small pages. The advice may fail without harm.
  if (huge) madvise(memory_.get(), (bytes + kHugePage / 2) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace zoe
