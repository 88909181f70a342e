#pragma once

#include <string>
#include <vector>

namespace zoe::textbook {

struct ReportFile {
  std::string name;
  std::string content;
};

/// What a study hands to the user: text for the terminal, and files for a folder.
struct Findings {
  std::string text;
  std::vector<ReportFile> files;
};

}  // namespace zoe::textbook
