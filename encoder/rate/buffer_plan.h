#pragma once

#include "encoder/rate/account.h"

namespace zoe {

/// The finest quantiser from `wanted_qp` up that the frames ahead can all have without draining the buffer. Raising it
/// early and evenly costs less than raising it when the buffer is low.
double qp_for_buffer(const Account& account, const Prospect& prospect, double wanted_qp);

/// The most that a plan lets the next frame take. The rest is kept against poor forecasts.
double usable_bits(const Buffer& buffer);

}  // namespace zoe
