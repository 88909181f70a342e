#pragma once

#include <vector>

#include "cli/command.h"
#include "cli/encode_request.h"

namespace zoe::cli {

/// --chunks and the options that go with it.
std::vector<Option> chunk_options(EncodeRequest& request);

/// `zoe encode --chunks`.
ExitStatus encode_in_chunks(const EncodeRequest& request);

/// `zoe encode --worker`.
ExitStatus work_on_chunk(const EncodeRequest& request);

}  // namespace zoe::cli
