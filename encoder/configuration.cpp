#include "encoder/configuration.h"

#include "common/error.h"
#include "common/knob.h"
#include "common/motion.h"

namespace zoe {

Configuration::Configuration(const VideoFormat& format, const EncoderSettings& user_settings)
    : settings(user_settings), effort(effort_of(settings.preset)), tools(active_tools(settings)) {
  check_settings(settings);
  check_geometry(format.geometry);
  if (format.frame_rate.num == 0 || format.frame_rate.den == 0) throw UsageError("the frame rate is zero or undefined; give one such as 25");
  if (!uses(Tool::kMultipleReferences)) effort.past_references = effort.future_references = 1;
  sequence.format = format;
  sequence.tools = ToolSet(tools.bits() & format_tools().bits());
  sequence.vector_shift = kVectorBits - static_cast<int>(settings.subpel);
  sequence.max_binary_depth = effort.binary_depth;
  sequence.log2_qp_group = KNOB(qp_group, 5);
  sequence.chroma_qp_offset = uses(Tool::kAdaptiveQp) ? KNOB(chroma_qp, 0) : 0;
}

}  // namespace zoe
