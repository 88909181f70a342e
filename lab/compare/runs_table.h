#pragma once

#include "lab/compare/sweep.h"
#include "lab/report/table.h"

namespace zoe {

/// A row for each run, with the columns of results.csv.
Table runs_table(const Sweep& sweep);

}  // namespace zoe
