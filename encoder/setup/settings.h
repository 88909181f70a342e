#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/cpu.h"
#include "common/schedule_trace.h"
#include "common/stream/sequence_header.h"
#include "common/tools.h"

namespace zoe {

enum class Preset : uint8_t { kUltraFast, kVeryFast, kFast, kMedium, kSlow, kVerySlow };
enum class SearchMethod : uint8_t { kFull, kThreeStep, kDiamond, kHexagon, kHierarchical };
enum class Subpel : uint8_t { kFull, kHalf, kQuarter };

enum class Tune : uint8_t { kPsnr, kSsim, kVisual };
enum class Profile : uint8_t { kModern, kClassic };

inline constexpr int kMaxUserQp = 51;
inline constexpr int kDefaultKeyint = 256;
/// As far as a vector's 16 bits reach, in pixels.
inline constexpr int kWidestRange = 2000;

enum class Gate : uint8_t;
struct Clues;
/// Told what a step really saved. With one of these, the encoder takes every step at a sample of nodes, for training.
using GateObserver = std::function<void(Gate gate, const Clues& clues, float saved_bits)>;

struct FrameHeader;
struct NeuralExample;
/// Shown each whole superblock that the neural loop filter is run on, for training.
using NeuralObserver = std::function<void(const FrameHeader& header, const NeuralExample& example)>;

/// For a video that is one chunk of a longer one. The packets of all chunks, end to end, make one stream.
struct ChunkSettings {
  int64_t first_frame = 0;     ///< Its number in that stream.
  std::optional<double> qp{};  ///< In place of the user's, which is whole. Not with a bitrate.
  /// From its start to that of the next chunk, if there is one. By then it leaves the decoder's buffer as it found it.
  std::optional<double> seconds_to_next{};
};

/// What the user asks of the encoder. encoder_options() describes each field.
struct EncoderSettings {
  int qp = 27;
  Preset preset = Preset::kMedium;
  std::string gop_pattern;  ///< Of I, P and B in display order; empty lets the encoder choose.
  std::optional<int> keyint;
  std::optional<int> bframes;
  std::optional<bool> b_pyramid;
  bool closed_gop = false;
  SearchMethod search = SearchMethod::kHierarchical;
  std::optional<int> range;
  std::optional<Subpel> subpel;
  bool me_only = false;
  std::optional<int> chroma_qp_offset;
  Tune tune = Tune::kPsnr;
  int temporal_strength = 100;  ///< In percent.
  Profile profile = Profile::kModern;
  std::optional<Entropy> entropy;
  ToolSet enabled;
  ToolSet disabled;
  std::optional<int> bitrate;  ///< In kbit/s, as is the next; the buffer's size is in kbit.
  std::optional<int> maxrate;
  std::optional<int> bufsize;
  bool two_pass = false;
  bool low_delay = false;
  bool overlap = false;
  bool resilient = false;
  std::optional<int> slice_bytes;
  bool lossless = false;
  bool grain = false;
  std::optional<int> grain_strength;  ///< In quarters of an 8-bit level, in place of what is measured.
  std::optional<Release> compatible;  ///< The oldest that must decode the stream.
  bool hash = false;
  int threads = 0;  ///< 0 means one for each core.
  CpuLevel cpu = best_cpu_level();
  ChunkSettings chunk;
  GateObserver gate_observer;      ///< For the trainer; called from the worker threads.
  NeuralObserver neural_observer;  ///< The same.
  ScheduleTrace* trace = nullptr;  ///< For the scaling benchmark.
};

/// One setting by name, as the command line and the library take it.
struct EncoderOption {
  std::string_view name;        ///< Such as "qp" or "no-b-pyramid".
  std::string_view value_hint;  ///< Such as "0..51". Empty for a switch, whose values are "true" and "false".
  std::string_view help;
  /// Throws UsageError for a bad value.
  void (*set)(EncoderSettings& settings, std::string_view value);
  /// The current value, in a form that set() accepts; "auto" where the encoder chooses.
  std::string (*get)(const EncoderSettings& settings);
};

std::span<const EncoderOption> encoder_options();

/// Throws UsageError for an unknown name or a bad value.
void set_option(EncoderSettings& settings, std::string_view name, std::string_view value);

/// Throws UsageError if settings contradict each other.
void check_settings(const EncoderSettings& settings);

/// The tools that these settings leave on: the profile's and the preset's, with those enabled and without those
/// disabled.
ToolSet active_tools(const EncoderSettings& settings);

/// What the profile makes of the settings that the user left open.
Subpel subpel_of(const EncoderSettings& settings);
Entropy entropy_of(const EncoderSettings& settings);
int chroma_qp_offset_of(const EncoderSettings& settings);
bool has_b_pyramid(const EncoderSettings& settings);
/// The frames in a cycle of gradual refresh, or 0 if key frames refresh the picture.
int refresh_period_of(const EncoderSettings& settings);

}  // namespace zoe
