#pragma once

#include <span>

#include "lab/textbook/study/lossless_study.h"
#include "lab/textbook/study/studies.h"

namespace zoe::textbook {

/// `remark` is a sentence to go below the table, or empty.
Findings report_lossless(const Footage& footage, std::span<const LosslessRow> rows, const std::string& remark);

}  // namespace zoe::textbook
