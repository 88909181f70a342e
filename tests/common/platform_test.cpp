#include "common/platform.h"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "tests/support/files.h"

namespace zoe::test {
namespace {

TEST(Platform, FindsTheRunningProgram) {
  const std::filesystem::path program = platform::program_path();
  EXPECT_EQ(program.filename(), "common_tests");
  EXPECT_EQ(program, std::filesystem::canonical(program));
}

TEST(Platform, ANamedPipeIsReadableWhenItHasBytesOrHasEnded) {
  const TempDir folder;
  const std::string path = folder / "pipe";
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  const int reader = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  const int writer = open(path.c_str(), O_WRONLY);
  const auto is_readable = [&] { return platform::wait_until_readable(reader, std::chrono::milliseconds(0)); };
  char byte = 'x';

  EXPECT_FALSE(is_readable());
  EXPECT_EQ(write(writer, &byte, 1), 1);
  EXPECT_TRUE(is_readable());
  EXPECT_EQ(read(reader, &byte, 1), 1);
  EXPECT_FALSE(is_readable());
  close(writer);
  EXPECT_TRUE(is_readable());
  close(reader);
}

}  // namespace
}  // namespace zoe::test
