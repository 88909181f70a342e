#include "media/output_file.h"

#include "tests/support/media_test.h"

namespace zoe::test {
namespace {

using Output = MediaTest;

TEST_F(Output, LeavesNoTraceWithoutACommit) {
  write_file(dir_ / "old", "precious");
  write_file(dir_ / "empty", "");
  for (const char* name : {"old", "empty", "new"}) OutputFile(dir_ / name).write("half");
  EXPECT_EQ(output_of("ls; cat *"), "empty\nold\nprecious");
}

TEST_F(Output, ReplacesAFileThroughItsLinkAndKeepsItsMode) {
  output_of("echo old >file; chmod 640 file; ln -s file link; echo other >file.partial");
  OutputFile file(dir_ / "link");
  file.write("new");
  EXPECT_EQ(read_file(dir_ / "file"), "old\n");
  file.commit();
  EXPECT_EQ(output_of("stat -c '%n %A' *[ek]; cat file*"), "file -rw-r-----\nlink lrwxrwxrwx\nnewother\n");
}

TEST_F(Output, NamesTheCauseAndRemedyOfAFailure) {
  EXPECT_THAT([&] { OutputFile(dir_ / "missing/file").commit(); }, fails_with("create its folder"));
  if (!file_exists("/dev/full")) GTEST_SKIP();
  EXPECT_THAT([] { OutputFile("/dev/full").write("x"); }, fails_with("free some space"));
}

TEST_F(Output, MustNotBeAnInputOrAnotherOutputUnderAnyName) {
  output_of("echo x >in; ln in hard; ln -s in soft");
  const auto check = [&](const std::vector<std::string>& outputs) {
    check_distinct_files(std::vector{dir_ / "in"}, outputs);
  };
  for (const char* name : {"in", "./in", "hard", "soft"}) {
    EXPECT_THAT([&] { check({dir_ / name}); }, fails_with<UsageError>("overwrite the input")) << name;
  }
  EXPECT_THAT([&] { check({dir_ / "new", dir_ / "./new"}); }, fails_with<UsageError>("two outputs"));
  EXPECT_NO_THROW(check({dir_ / "new", "/dev/null", "/dev/null", "", ""}));
}

}  // namespace
}  // namespace zoe::test
