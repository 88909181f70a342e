#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

#include "training/corpus.h"

int main(int argc, char** argv) try {
  using namespace zoe::training;
  const std::span arguments(argv, argc);
  const std::string_view table = argc > 2 ? arguments[1] : "";
  const std::vector<std::string> files(arguments.begin() + std::min(argc, 2), arguments.end());
  if (table == "examples") {
    write_filter_examples(files);
    return 0;
  }
  if (table == "odds") {
    const auto check = std::ranges::find(files, "--check");
    fmt::print("{}", train_odds({files.begin(), check}, {check == files.end() ? check : check + 1, files.end()}));
    return 0;
  }
  if (table != "contexts" && table != "gates") {
    fmt::print(stderr,
               "usage: zoe_train contexts|gates CLIP... [--check CLIP...] > HEADER\n"
               "       zoe_train odds STREAM... [--check STREAM...] > HEADER\n"
               "       zoe_train examples CLIP... > EXAMPLES\n");
    return 2;
  }
  std::vector<Run> runs;
  bool held_out = false;
  for (const std::string_view argument : arguments.subspan(2)) {
    if (argument == "--check") {
      held_out = true;
      continue;
    }
    // Each clip meets each preset, and from clip to clip at another quantiser.
    constexpr std::array kPresets{zoe::Preset::kVeryFast, zoe::Preset::kMedium, zoe::Preset::kSlow, zoe::Preset::kFast};
    const size_t turn = runs.size() / kPresets.size();
    for (size_t i = 0; i < kPresets.size(); ++i)
      runs.push_back(
          {std::string(argument), 21 + 5 * static_cast<int>((i + turn) % kPresets.size()), kPresets[i], held_out});
  }
  fmt::print("{}", table == "contexts" ? train_contexts(runs) : train_gates(runs));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "zoe_train: %s\n", error.what());
  return 1;
}
