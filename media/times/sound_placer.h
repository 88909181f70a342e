#pragma once

#include <optional>

namespace zoe {

/// Lays the packets of one audio track end to end on the output's timeline, which starts at 0. No error adds up: a
/// packet is never moved far from its own time, and sound that would overlap is cut.
class SoundPlacer {
 public:
  struct Rules {
    double rounding = 0;         ///< Gaps and overlaps up to this are only the source's rounding, and are closed.
    bool keeps_priming = false;  ///< The track may start just before 0, with what its decoder needs and does not play.
    bool is_divisible = false;   ///< A packet can be cut anywhere, as in PCM.
    bool is_gapless = false;     ///< The container plays each packet straight after the last, whatever its time.
  };

  /// In seconds.
  struct Place {
    double time = 0;
    double cut = 0;      ///< From the packet's start.
    double silence = 0;  ///< To put before it.
  };

  explicit SoundPlacer(const Rules& rules) : rules_(rules) {}

  /// Nothing means that the packet is left out. `can_start` is false if a decoder could not begin with it.
  std::optional<Place> place(std::optional<double> stamp, double duration, bool can_start = true);

  /// Whether a track that starts at this time, before 0, is kept whole as starting with its priming.
  bool takes_for_priming(double time) const;

  /// Says that the next packet starts another piece of a joined file.
  void note_join() { is_joined_ = is_catching_up_ = true; }

 private:
  std::optional<Place> place_first(double time, double duration, bool can_start) const;
  std::optional<Place> place_after(double end, double time, double duration);
  double slack(double duration) const;

  Rules rules_;
  std::optional<double> source_end_;  ///< Of the last packet given.
  std::optional<double> end_;         ///< Of the last packet placed.
  bool is_joined_ = false;
  bool is_catching_up_ = false;
};

}  // namespace zoe
