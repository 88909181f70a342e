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
    return run(fmt::format(R"(source '{}'; PATH=/nowhere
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
