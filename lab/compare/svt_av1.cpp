#include "lab/compare/svt_av1.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "common/error.h"
#include "lab/compare/process.h"
#include "media/text.h"

namespace zoe {
namespace {

constexpr std::string_view kBeforeVersion = "Encoder Lib v";

/// The level that SVT-AV1 chooses by itself on a machine with this many cores.
int level_for(int cores) {
  constexpr std::array kFewestCores{1, 2, 3, 6, 12, 24};
  return static_cast<int>(std::ranges::count_if(kFewestCores, [&](int fewest) { return fewest <= cores; }));
}

bool counts_processors(std::string_view banner) {
  const size_t start = banner.find(kBeforeVersion);
  if (start == std::string_view::npos) return false;
  const std::vector<std::string_view> parts = split_at(banner.substr(start + kBeforeVersion.size()), ".");
  if (parts.size() < 2) return false;
  const std::optional<int> major_version = to_number<int>(parts[0]);
  const std::optional<int> minor_version = to_number<int>(parts[1]);
  return major_version && minor_version && std::pair(*major_version, *minor_version) < std::pair(2, 3);
}

/// FFmpeg does not tell the library's version, but the library logs it when it starts.
std::string installed_banner() try {
  const std::vector<std::string> lines =
      output_lines({"env", "SVT_LOG=3", "SVT_LOG_FILE=/dev/stdout", "ffmpeg", "-f", "lavfi", "-i", "color=s=64x64",
                    "-frames:v", "1", "-c:v", "libsvtav1", "-f", "null", "-"});
  for (const std::string& line : lines) {
    if (line.find(kBeforeVersion) != std::string::npos) return line;
  }
  return "";
} catch (const Error&) {
  return "";  // If the encoder does not work, its runs will say why.
}

}  // namespace

int svt_av1_parallelism(int threads, std::string_view banner) {
  return counts_processors(banner) ? threads : level_for(threads);
}

int svt_av1_parallelism(int threads) {
  if (level_for(threads) == threads) return threads;
  static const std::string kBanner = installed_banner();
  return svt_av1_parallelism(threads, kBanner);
}

}  // namespace zoe
