#pragma once

#include "encoder/rate/account.h"
#include "encoder/rate/survey.h"

namespace zoe {

struct BitrateChoice {
  double qp;
  double bits_left;  ///< For all the frames that were planned for, from the next one on.
};

/// The quantiser for the next frame. A steady one gives the best quality for the bits, so this is the one at which the
/// rest of the video would bring the stream to its bitrate. Beyond the prospect, the survey tells of that rest; if it
/// has no frames for it, the past does.
BitrateChoice qp_for_bitrate(const RateTarget& target, const Survey& survey, const Account& account,
                             const Prospect& prospect);

}  // namespace zoe
