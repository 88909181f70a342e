#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lab/textbook/study/footage.h"

namespace zoe::textbook {

struct StudySettings {
  int threads = 0;  ///< 0 means one for each core.
  /// Told what is measured next, and the share of the work that is done.
  std::function<void(std::string_view, double)> progress = [](std::string_view, double) {};
};

struct ReportFile {
  std::string name;
  std::string content;
};

/// What a study hands to the user: text for the terminal, and files for a folder.
struct Findings {
  std::string text;
  std::vector<ReportFile> files;
};

/// Every predictor with every lossless coder.
Findings study_predictors(const Footage& footage, const StudySettings& settings);

/// Every lossless coder on the coefficients that Zoetrope codes at this QP.
Findings study_coefficients(const Footage& footage, int qp, const StudySettings& settings);

/// Every lossy method, and Zoetrope, on the footage rounded to 8 bits.
Findings study_lossy_methods(Footage footage, const StudySettings& settings);

}  // namespace zoe::textbook
