#pragma once

#include <vector>

namespace zoe {

/// How long the parts of an encode in chunks took, in seconds.
struct ChunkTimes {
  double serial = 0;                          ///< The scan and the join, which no worker helps with.
  std::vector<std::vector<double>> rounds{};  ///< For each job. A round waits for all of the one before it.

  /// A model: each free worker takes the longest job that is left, and nothing takes time to send.
  double modelled_for(int workers) const;
};

}  // namespace zoe
