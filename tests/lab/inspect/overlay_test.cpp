#include "lab/inspect/overlay.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "lab/inspect/inspector_page.h"

namespace zoe {
namespace {

constexpr Rgb kBlack{};

/// Frame 5, of 14x8 samples: an intra block, and beside it one that reaches past the edge and has two vectors.
InspectedFrame two_blocks() {
  FrameInspection coding;
  coding.blocks = {{{0, 0, 8, 8}, "intra", 20, {}, {.coefficients = 256}, {}, {}},
                   {{8, 0, 8, 8}, "inter", 30, {{4, -3, 0}, {6, 0, 500}}, {}, {}, {}}};
  InspectedFrame frame{};
  frame.decoded.info.display_index = 5;
  frame.decoded.inspection = std::make_shared<FrameInspection>(coding);
  return frame;
}

RgbImage drawn(const Overlays& overlays) { return draw_overlays(RgbImage({14, 8}), two_blocks(), overlays, 2); }

TEST(Overlay, PartitionsFollowTheBlocksEdges) {
  const RgbImage image = drawn({.vectors = false});
  for (int x = 0; x < image.width(); ++x) EXPECT_EQ(image(x, 5) != kBlack, x == 0 || x == 16) << x;
}

TEST(Overlay, VectorsRunFromTheCentreAndStopAtThePicturesEdge) {
  const RgbImage image = drawn({.partitions = false});
  EXPECT_EQ(image(18, 8), kBackwardVectorColour);
  EXPECT_EQ(image(17, 8), kBlack);
  EXPECT_EQ(image(24, 15), kForwardVectorColour);
}

TEST(Overlay, EachShadeColoursBlocksAsItsLegendSays) {
  const auto expect_entries = [](Shade shade, const std::string& left, const std::string& right) {
    const RgbImage image = drawn({false, false, shade});
    const std::vector<LegendEntry> legend = shading(shade, two_blocks().coding().blocks).legend;
    for (const auto& [label, x] : {std::pair{left, 3}, {right, 27}}) {
      const auto entry = std::ranges::find(legend, label, &LegendEntry::label);
      ASSERT_NE(entry, legend.end()) << label;
      EXPECT_EQ(image(x, 3), mix(kBlack, entry->colour, kShadeOpacity)) << label;
    }
  };
  expect_entries(Shade::kModes, "intra", "inter");
  expect_entries(Shade::kQp, "QP 20", "QP 30");
  expect_entries(Shade::kBits, "4 bits a pixel", "1/256");
}

TEST(InspectorPage, TakesFewerFramesOfLargerPictures) {
  EXPECT_EQ(comfortable_frame_count({16, 16}), 65);
  EXPECT_EQ(comfortable_frame_count({352, 288}), 33);
  EXPECT_EQ(comfortable_frame_count({16384, 16384}), 2);
}

}  // namespace
}  // namespace zoe
