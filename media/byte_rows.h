#pragma once

#include <sys/uio.h>

#include <cstddef>
#include <span>
#include <vector>

#include "common/picture.h"

namespace zoe {

/// Appends a plane's visible rows to a list for readv or writev, which then move it without a copy of ours.
inline void append_rows(std::vector<iovec>& rows, const Picture& picture, int plane) {
  const Geometry& geometry = picture.geometry();
  const size_t bytes = static_cast<size_t>(geometry.plane_width(plane)) * geometry.bytes_per_sample();
  for (int y = 0; y < geometry.plane_height(plane); ++y) {
    rows.push_back({const_cast<uint8_t*>(picture.bytes(plane).row(y)), bytes});
  }
}

/// What is left of `rows` after their first `bytes`. Shortens a row that is partly done.
inline std::span<iovec> rows_after(std::span<iovec> rows, size_t bytes) {
  while (!rows.empty() && rows.front().iov_len <= bytes) {
    bytes -= rows.front().iov_len;
    rows = rows.subspan(1);
  }
  if (!rows.empty()) rows.front() = {static_cast<char*>(rows.front().iov_base) + bytes, rows.front().iov_len - bytes};
  return rows;
}

}  // namespace zoe
