#pragma once

#include <nlohmann/json_fwd.hpp>

#include "lab/inspect/inspected_frame.h"

namespace zoe {

/// A frame's header, the split of its bits and, if there is a source, its luma PSNR.
nlohmann::ordered_json frame_summary_json(const InspectedFrame& frame);

nlohmann::ordered_json blocks_json(const InspectedFrame& frame);

/// The summary with the blocks.
nlohmann::ordered_json frame_json(const InspectedFrame& frame);

}  // namespace zoe
