#pragma once

#include "one_thread.h"
