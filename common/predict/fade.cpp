#include "common/predict/fade.h"

#include "common/dsp/pixel.h"
#include "common/picture.h"

namespace zoe {

void apply_fade(const Fade& fade, const Picture& picture, Picture& faded) {
  const Geometry& geometry = picture.geometry();
  with_pixel_type(geometry, [&]<class Pixel>(Pixel) {
    for (int plane = 0; plane < geometry.planes(); ++plane) {
      const auto gain = static_cast<int16_t>(plane == 0 ? fade.luma_gain : fade.chroma_gain);
      const int offset =
          kMidGrey<Pixel> * (Fade::kUnitGain - gain) +
          (plane == 0 ? fade.luma_offset * (Fade::kUnitGain >> Fade::kOffsetBits << kExtraBits<Pixel>) : 0);
      const int width = geometry.plane_width(plane);
      for (int y = 0; y < geometry.plane_height(plane); ++y) {
        const Pixel* from = picture.plane<Pixel>(plane).row(y);
        Pixel* to = faded.plane<Pixel>(plane).row(y);
        for (int x = 0; x < width; ++x)
          to[x] = clip_pixel<Pixel>(round_shift(static_cast<int16_t>(from[x]) * gain + offset, Fade::kGainBits));
      }
    }
  });
  faded.extend_borders();
}

}  // namespace zoe
