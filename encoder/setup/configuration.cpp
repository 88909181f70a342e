#include "encoder/setup/configuration.h"

#include "common/error.h"
#include "common/motion.h"
#include "common/picture.h"
#include "common/portable_math.h"

namespace zoe {
namespace {

/// Smaller groups follow importance more closely, and spend more bits on saying so.
constexpr int kLog2QpGroup = 5;
/// Puts the mean quantiser of ordinary video near the user's.
constexpr double kLeafQpOffset = 6;

double choose_first_qp(const EncoderConfiguration& configuration) {
  const EncoderSettings& settings = configuration.settings;
  // The search weighs errors before it knows what coding them costs; at this quantiser it comes out about right.
  constexpr double kLosslessQp = 20;
  if (settings.lossless) return kLosslessQp;
  if (!settings.bitrate) return settings.chunk.qp.value_or(settings.qp);
  const double bits = 1000.0 * *settings.bitrate * configuration.frame_seconds();
  // Middling video takes about this many bits a frame at quantiser 30.
  const double usual_bits = 2 * portable_exp2(0.75 * portable_log2(coded_size(configuration.geometry()).area()));
  return 30 - 5 * portable_log2(bits / usual_bits);
}

}  // namespace

EncoderConfiguration::EncoderConfiguration(const VideoFormat& format, EncoderSettings user_settings)
    : settings(std::move(user_settings)),
      effort(effort_of(settings)),
      tuning(tuning_of(settings.tune)),
      tools(active_tools(settings)) {
  check_settings(settings);
  check_geometry(format.geometry);
  if (format.frame_rate.num == 0 || format.frame_rate.den == 0)
    throw UsageError("the frame rate is zero or undefined; give one such as 25");
  if (!uses(Tool::kMultipleReferences)) effort.past_references = effort.future_references = 1;
  if (format.geometry.bit_depth > 8) tools = tools.without({Tool::kExtraPrecision});
  sequence.format = format;
  sequence.tools = ToolSet(tools.bits() & format_tools().bits());
  sequence.vector_shift = kVectorBits - static_cast<int>(subpel_of(settings));
  sequence.max_binary_depth = effort.binary_depth;
  sequence.log2_qp_group = kLog2QpGroup;
  sequence.chroma_qp_offset = chroma_qp_offset_of(settings);
  sequence.entropy = entropy_of(settings);
  sequence.weighting_matrix = settings.profile == Profile::kClassic;
  sequence.lossless = settings.lossless;
  sequence.picture_hashes = settings.hash;
  sequence.refresh_period = refresh_period_of(settings);
  first_qp = choose_first_qp(*this);
}

double EncoderConfiguration::leaf_qp(double base_qp) const {
  return base_qp + (uses(Tool::kAdaptiveQp) ? kLeafQpOffset : 0);
}

}  // namespace zoe
