#include <fmt/format.h>

#include "tests/support/loopback_server.h"
#include "tests/support/media_test.h"

namespace zoe::test {
namespace {

using testing::HasSubstr;

class Scripts : public MediaTest {
 protected:
  /// Calls need_packages on a pretend system that has `present` installed and no programs but the given ones.
  Outcome need_packages(const std::string& pretend_programs) const {
    return run(fmt::format(R"(source '{}'; PATH=/nowhere OSTYPE=linux-gnu
                              dpkg-query() {{ [[ $4 == present ]] && echo installed; }}
                              env() {{ shift; "$@"; }}
                              {}
                              need_packages present absent 2>&1)",
                           source_path("scripts/setup.sh"), pretend_programs));
  }
};

TEST_F(Scripts, SayWhatTheyInstallAndInstallOnlyWhatIsMissing) {
  const std::string apt = "apt-get() { echo \"apt-get $*\"; }; ";
  EXPECT_EQ(
      need_packages(apt + "id() { echo 0; }").out,
      "Installing with apt-get: absent\napt-get update -qq\napt-get install -y -qq --no-install-recommends absent\n");
  EXPECT_THAT(need_packages(apt + "id() { echo 1000; }; sudo() { echo -n 'sudo '; \"$@\"; }").out,
              HasSubstr("sudo apt-get install"));
  const Outcome powerless = need_packages(apt + "id() { echo 1000; }");
  EXPECT_EQ(powerless.status, 1);
  EXPECT_THAT(powerless.out, HasSubstr("As root, run: apt-get install absent"));
  EXPECT_THAT(need_packages("").out, HasSubstr("equivalents of: present absent"));
}

TEST_F(Scripts, OnMacOsInstallOrNameHomebrewsFormulas) {
  const auto on_macos = [&](const std::string& pretend_programs) {
    return output_of(fmt::format(R"(set -eu; source '{}'; PATH=/nowhere OSTYPE=darwin24
                                    {}
                                    need_packages "${{build_packages[@]}}" ffmpeg 2>&1)",
                                 source_path("scripts/setup.sh"), pretend_programs));
  };
  EXPECT_THAT(on_macos(""),
              HasSubstr("brew install libomp cmake ninja pkgconf cli11 fmt nlohmann-json xxhash ffmpeg libpng\n"));
  EXPECT_EQ(on_macos(R"(brew() { if [[ $1 == list ]]; then [[ $3 != f* ]]; else echo "brew $*"; fi; })"),
            "Installing with Homebrew: fmt ffmpeg\nbrew install fmt ffmpeg\n");
  EXPECT_EQ(on_macos("brew() { [[ $1 == list ]]; }"), "");
}

TEST_F(Scripts, CMakeSaysPlainlyThatACompilerIsTooOld) {
  const Outcome outcome = run(fmt::format(
      "CXXFLAGS='-w -D__GNUC__=10 -D__clang_major__=13' cmake -S '{}' -B old -G Ninja 2>&1 | tr -s ' \\n' ' '",
      source_path("")));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("Zoetrope needs GCC 11, Clang 14 or Apple Clang 15, or later, but "));
}

TEST_F(Scripts, GetSequencesKeepsOnlyWholeClipsAndFetchesEachOnce) {
  const std::string clip = "YUV4MPEG2 W1 H1 Cmono\nFRAME\nx";
  const LoopbackServer server({{"/good.y4m", clip}, {"/portal.y4m", "<html>Please log in</html>"}});
  const std::string get = fmt::format("no_proxy=127.0.0.1 '{}' --url {} --dir 'my clips' ",
                                      source_path("scripts/get-sequences"), server.url());

  const Outcome first = run(get + "missing good portal");
  EXPECT_EQ(first.status, 1);
  EXPECT_THAT(first.err, HasSubstr("could not get missing portal"));
  EXPECT_EQ(output_of("cd 'my clips'; ls; cat *"), "good.y4m\n" + clip);
  output_of(get + "good.y4m");
  EXPECT_EQ(server.connections(), 3);
}

}  // namespace
}  // namespace zoe::test
