#include "lab/inspect/overlay.h"

#include <algorithm>
#include <cmath>

namespace zoe {
namespace {

constexpr Rgb kWhite{255, 255, 255};
constexpr Rgb kBlack{};

RgbImage enlarged(const RgbImage& picture, int zoom) {
  RgbImage image({picture.width() * zoom, picture.height() * zoom});
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) image(x, y) = picture(x / zoom, y / zoom);
  }
  return image;
}

/// What lies outside the image is left out.
void tint(RgbImage& image, const BlockRect& area, Rgb colour, double opacity) {
  for (int y = std::max(area.y, 0); y < std::min(area.bottom(), image.height()); ++y) {
    for (int x = std::max(area.x, 0); x < std::min(area.right(), image.width()); ++x) {
      image(x, y) = mix(image(x, y), colour, opacity);
    }
  }
}

/// A light edge at the top and left, a dark one at the bottom and right: one of the two shows on any picture.
void outline(RgbImage& image, const BlockRect& area, int zoom) {
  constexpr double kOpacity = 0.5;
  tint(image, {area.x, area.y, area.width, 1}, kWhite, kOpacity);
  tint(image, {area.x, area.y + 1, 1, area.height - 1}, kWhite, kOpacity);
  if (zoom == 1) return;
  tint(image, {area.x, area.bottom() - 1, area.width, 1}, kBlack, kOpacity);
  tint(image, {area.right() - 1, area.y, 1, area.height - 1}, kBlack, kOpacity);
}

/// From a dot at the block's centre to where that point is taken from.
void draw_vector(RgbImage& image, const BlockRect& area, double dx, double dy, Rgb colour) {
  const int x = area.x + area.width / 2;
  const int y = area.y + area.height / 2;
  tint(image, {x - 1, y - 1, 3, 3}, colour, 1);
  const auto steps = static_cast<int>(std::ceil(std::max(std::abs(dx), std::abs(dy))));
  for (int step = 1; step <= steps; ++step) {
    const auto along = [&](double length) { return static_cast<int>(std::lround(length * step / steps)); };
    tint(image, {x + along(dx), y + along(dy), 1, 1}, colour, 1);
  }
}

}  // namespace

RgbImage draw_overlays(const RgbImage& picture, const InspectedFrame& frame, const Overlays& overlays, int zoom) {
  const std::vector<InspectedBlock>& blocks = frame.coding().blocks;
  const auto area_of = [zoom](const InspectedBlock& block) {
    return BlockRect{block.rect.x * zoom, block.rect.y * zoom, block.rect.width * zoom, block.rect.height * zoom};
  };
  RgbImage image = enlarged(picture, zoom);
  if (overlays.shade) {
    const Shading colours = shading(*overlays.shade, blocks);
    for (const InspectedBlock& block : blocks) tint(image, area_of(block), colours.colour_of(block), kShadeOpacity);
  }
  if (overlays.partitions) {
    for (const InspectedBlock& block : blocks) outline(image, area_of(block), zoom);
  }
  if (!overlays.vectors) return image;
  for (const InspectedBlock& block : blocks) {
    for (const InspectedVector& vector : block.vectors) {
      const bool forward = vector.reference > frame.decoded.info.display_index;
      const BlockRect area = area_of(block);
      // The shadow keeps it visible on a bright picture.
      draw_vector(image, {area.x + 1, area.y + 1, area.width, area.height}, vector.x * zoom, vector.y * zoom, kBlack);
      draw_vector(image, area, vector.x * zoom, vector.y * zoom,
                  forward ? kForwardVectorColour : kBackwardVectorColour);
    }
  }
  return image;
}

}  // namespace zoe
