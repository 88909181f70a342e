#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "common/stream/frame_header.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// The one quantiser at which the frames of a first pass would add up to `bits`.
double qp_for_total(const std::vector<FirstPassFrame>& frames, double bits);

/// Chooses each frame's base quantiser to meet a bitrate and to keep a decoder's buffer from running dry.
///
/// A steady quantiser gives the best quality for the bits, so before each frame it solves for the one quantiser that
/// would put the stream back on target by a horizon some seconds away, or by the end if that is in sight. Frames are
/// announced, planned and reported in coding order, and the same calls give the same answers.
class RateControl {
 public:
  explicit RateControl(const EncoderConfiguration& configuration);

  /// The frame's bits and the mean of those around it, as the lookahead expects them at the nominal quantiser.
  void announce(const FrameHeader& header, double estimated_bits, double usual_bits);
  /// No frame follows those announced.
  void announce_end() { ended_ = true; }

  /// How many of the frames before the next may be unreported when it is planned.
  int tolerated_delay(const FrameHeader& header) const;
  double plan_next();

  /// If the frame just coded would empty the buffer or spoil the total, gives the quantiser to code it again with.
  std::optional<double> retry_qp(int64_t bits);
  void report(int64_t bits);

  /// One line for each target that was missed.
  std::vector<std::string> warnings() const;

 private:
  /// Frames of these kinds stray from the estimate in their own ways: I frames, those low in the pyramid, and the rest.
  static constexpr int kKinds = 3;

  struct Entry {
    int kind;
    double complexity;  ///< The bits expected at a reference quantiser.
    double qp = 0;
    int retries = 0;
    std::optional<double> too_fine{};  ///< What the tries so far have shown.
    std::optional<double> too_coarse{};
  };

  /// Real bits over estimated ones, with older frames fading.
  struct Correction {
    double real = 0;
    double estimated = 0;
  };

  /// Whether this is the last stretch of a second pass.
  bool is_closing() const;
  double predicted_bits(const Entry& entry, double qp) const;
  double qp_for_bitrate() const;
  bool buffer_holds(double qp) const;
  double after_frame(double fullness, double bits) const { return std::min(fullness - bits + refill_, buffer_size_); }

  const EncoderConfiguration& configuration_;
  double bits_per_frame_;  ///< 0 without a bitrate.
  double buffer_size_;     ///< 0 without a buffer.
  double refill_;
  double fullness_;

  std::deque<Entry> in_flight_;
  std::deque<Entry> upcoming_;
  std::array<Correction, kKinds> corrections_{};
  std::array<double, kKinds> factors_{1, 1, 1};
  std::array<double, kKinds> recent_complexities_{};
  double recent_frames_ = 0;
  bool ended_ = false;
  int64_t announced_ = 0;
  int64_t reported_ = 0;
  double spent_ = 0;
  std::optional<double> steady_qp_;
  int64_t underflows_ = 0;
};

}  // namespace zoe
