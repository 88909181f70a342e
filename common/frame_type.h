#pragma once

#include <cstdint>

namespace zoe {

/// An I frame is a key frame. A P frame is predicted from earlier frames only, a B frame from later ones too.
enum class FrameType : uint8_t { kI, kP, kB };

constexpr char letter_of(FrameType type) { return "IPB"[static_cast<int>(type)]; }

}  // namespace zoe
