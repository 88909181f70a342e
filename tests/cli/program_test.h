#pragma once

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string>

#include "tests/support/media_test.h"

namespace zoe::test {

/// Runs the program in a folder that has clip.y4m: 9 frames of 48x32.
class ProgramTest : public MediaTest {
 protected:
  ProgramTest() { make_clip("clip.y4m", {48, 32}, 9); }

  nlohmann::json json_of(const std::string& command) const { return nlohmann::json::parse(output_of(command)); }

  /// Expects the status, and nothing but one line of error that has the words.
  void expect_error(const std::string& command, int status, const std::string& words) const {
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, status) << command;
    EXPECT_THAT(outcome.err, testing::AllOf(testing::StartsWith("zoe: error: "), testing::HasSubstr(words))) << command;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << command << "\n" << outcome.err;
  }

  /// Expects status 3 and a warning that has the words.
  void expect_damage(const std::string& command, const std::string& words) const {
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, 3) << command << "\n" << outcome.err;
    EXPECT_THAT(outcome.err, testing::ContainsRegex("zoe: warning: [^\n]*" + words)) << command;
  }
};

}  // namespace zoe::test
