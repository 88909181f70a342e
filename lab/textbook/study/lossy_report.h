#pragma once

#include <span>

#include "lab/textbook/study/lossy_study.h"
#include "lab/textbook/study/studies.h"

namespace zoe::textbook {

struct FamilyCurves {
  std::string_view name;
  std::vector<LossyCurve> curves{};
};

/// The last family is the yardstick, which is drawn in black on every plot.
Findings report_lossy(const Footage& footage, std::span<const FamilyCurves> families, const CropWindow& window);

}  // namespace zoe::textbook
