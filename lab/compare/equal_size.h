#pragma once

#include <map>

#include "lab/compare/runner.h"

namespace zoe {

/// The QP at which a configuration should come nearest to `target` bytes, going by its sizes at other QPs.
int qp_for_size(const std::map<int, int64_t>& bytes_by_qp, int64_t target);

/// Fills in the sweep's `equal_size`, with further runs where none of its QPs gives the anchor's size.
void match_sizes(Sweep& sweep, const Machines& machines, const std::filesystem::path& cache,
                 const std::function<void(const SweepProgress&)>& on_progress);

}  // namespace zoe
