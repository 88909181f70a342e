#include "lab/compare/side_effects.h"

#include <gmock/gmock.h>

namespace zoe {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::vector<std::string> side_effects_of(const SweepPlan& plan) {
  std::vector<std::string> refusals;
  return side_effects(expand(plan, refusals));
}

TEST(SideEffects, ToolsThatFollowAnOptionAreNamedOnce) {
  EXPECT_THAT(side_effects_of({{{"gop", {"IPPP", "auto"}}, {"range", {"16", "4", "0"}}}}),
              ElementsAre("Against range=16, range=0 also switches off vector-refinement, optical-flow, nudge."));
  EXPECT_THAT(side_effects_of({{{"entropy", {"huffman", "arithmetic"}}}}),
              ElementsAre("Against entropy=huffman, entropy=arithmetic also switches on tcq, neural-odds, palette."));
  EXPECT_THAT(side_effects_of({.ablate = true, .ablated_tools = {"deblock", "adaptive-qp"}}),
              ElementsAre("Going without adaptive-qp also switches off importance, retarget, rehearsal."));
}

TEST(SideEffects, AFixedSettingIsSetAgainstItsDefault) {
  EXPECT_THAT(side_effects_of({{{"preset", {"fast", "slow"}}, {"range", {"0"}}, {"subpel", {"half"}}}}),
              ElementsAre("The fixed range=0 also switches off warp, vector-refinement, optical-flow, nudge."));
  EXPECT_THAT(side_effects_of({{{"disable", {"adaptive-qp"}}}}),
              ElementsAre("The fixed disable=adaptive-qp also switches off importance, retarget, rehearsal."));
}

TEST(SideEffects, AToolThatWasEnabledAndThenLostIsNamed) {
  EXPECT_THAT(side_effects_of({{{"preset", {"veryfast"}}, {"enable", {"warp"}}, {"range", {"16", "0"}}}}),
              ElementsAre("Against range=16, range=0 also switches off warp."));
}

TEST(SideEffects, WhatWasAskedForIsNone) {
  EXPECT_THAT(side_effects_of({{{"preset", {"veryfast", "slow"}}, {"disable", {"none", "deblock"}}}}), IsEmpty());
}

TEST(SideEffects, ASweepOfSearchesHoldsTheRangeOrSaysThatItDoesNot) {
  const OptionList searches{"me", {"full", "hierarchical"}};
  EXPECT_THAT(side_effects_of({{searches}}), ElementsAre("Each search has a range of 32 pixels; --range sets it."));
  EXPECT_THAT(side_effects_of({{{"range", {"7"}}, searches}}), ElementsAre(HasSubstr("a range of 7 pixels")));
  EXPECT_THAT(side_effects_of({{searches, {"range", {"auto"}}}}), ElementsAre(HasSubstr("The automatic range is")));
  EXPECT_THAT(side_effects_of({{{"preset", {"veryfast"}}, searches, {"range", {"8", "16"}}}}),
              ElementsAre(HasSubstr("me=hierarchical also searches for a sample of the blocks")));
}

}  // namespace
}  // namespace zoe
