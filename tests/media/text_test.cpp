#include "media/text.h"

#include <gtest/gtest.h>

namespace zoe {
namespace {

TEST(Text, ADecimalIsReadWholeOrNotAtAll) {
  EXPECT_EQ(to_number<double>("29.97"), 29.97);
  EXPECT_EQ(to_number<double>("-.5"), -0.5);
  EXPECT_EQ(to_number<double>("25."), 25);
  EXPECT_EQ(to_number<double>("2.5e+1"), 25);
  EXPECT_EQ(to_number<double>(std::string_view("1234", 2)), 12);
  for (const char* text : {"", ".", " 1", "1 ", "+1", "1-", "1.2.3", "1e", "1e999", "0x10", "nan", "inf", "25fps"}) {
    EXPECT_FALSE(to_number<double>(text)) << text;
  }
}

}  // namespace
}  // namespace zoe
