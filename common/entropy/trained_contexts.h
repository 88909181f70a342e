#pragma once
#include "common/entropy/context_set.h"
namespace zoe {
inline constexpr std::array<TrainedContext, 0> kTrainedContexts{};
}
