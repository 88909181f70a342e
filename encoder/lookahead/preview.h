#pragma once

#include <memory>

#include "common/portable_math.h"
#include "encoder/lookahead/prepared_frame.h"
#include "encoder/lookahead/wishes.h"

namespace zoe {

/// What a frame is to be coded towards.
struct Aim {
  std::shared_ptr<Picture> target;
  ImportanceMap importance;
};

/// What is expected of a frame's coding: how it will look, and where its blocks will come from.
/// Bands may be worked on at the same time.
class Preview {
 public:
  virtual ~Preview() = default;

  /// The jobs that must be done before anything else is asked.
  virtual std::vector<Job> sources() const = 0;
  /// Whether the frame has wishes even without heirs.
  virtual bool foresees_errors() const = 0;
  virtual const Picture& likely_picture() const = 0;

  /// Moves the frame's target some way towards its wishes.
  virtual void grant(const Picture& wishes, int band, Aim& aim) const = 0;
  /// Lists the frame's loans, and turns its wishes, if it `has_wishes`, into what it asks of its references.
  virtual void claim(bool has_wishes, int band, Claims& claims) const = 0;
};

/// The square of the step by which a block of the frame is likely to be quantised if nothing leans on it.
inline float squared_leaf_step(const EncoderConfiguration& configuration, const PreparedFrame& frame) {
  return static_cast<float>(portable_exp2((configuration.leaf_qp(frame.nominal_qp) - 4) / 3));
}

/// From 0 to 1. A target is rounded to whole levels, and a fine quantiser would spend bits on that noise.
inline float room_for_wishes(float squared_step) {
  constexpr float kHalfRoom = 8;
  return squared_step / (squared_step + kHalfRoom);
}

/// By the lookahead's motion, as if coding left no error in a frame. `references` are those that were searched.
std::unique_ptr<Preview> preview_by_analysis(const EncoderConfiguration& configuration,
                                             std::shared_ptr<const PreparedFrame> frame,
                                             std::vector<std::shared_ptr<const PreparedFrame>> references);

/// By what a rehearsal makes of it. `boldness`, up to 1, scales each change.
std::unique_ptr<Preview> preview_by_rehearsal(const EncoderConfiguration& configuration,
                                              std::shared_ptr<const PreparedFrame> frame,
                                              std::shared_ptr<const Frame> rehearsed, float boldness);

}  // namespace zoe
