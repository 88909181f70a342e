#pragma once

#include "lab/motion/frame_pair.h"
#include "lab/report/markup.h"

namespace zoe::motion {

/// Draws vector fields and residuals of one frame. Of a large picture it shows the part around one pixel.
class FieldDrawings {
 public:
  FieldDrawings(FramePair frames, const VideoFormat& format, PixelPosition around);

  const BlockRect& area() const { return area_; }

  /// The frame, which a page must hold once for all of its fields.
  Markup backdrop() const;
  /// Blocks whose match is worse than in `best` are marked.
  Markup vectors(const VectorField& field, const VectorField& best, std::string_view description) const;
  Markup residual(const VectorField& field, int gain, std::string_view description) const;

 private:
  Markup framed(const Markup& content, std::string_view description) const;

  FramePair frames_;
  VideoFormat format_;
  BlockRect area_;
  double zoom_;
};

}  // namespace zoe::motion
