#pragma once

#include <sys/types.h>

#include <string>

#include "lab/compare/process.h"

namespace zoe::cli {

/// A running player that reads video from a pipe. It is ended unless it is waited for.
class FedPlayer {
 public:
  /// Throws Error if it cannot be started.
  explicit FedPlayer(CommandLine command);
  FedPlayer(const FedPlayer&) = delete;
  FedPlayer& operator=(const FedPlayer&) = delete;
  ~FedPlayer();

  /// A name by which the pipe can be opened for writing.
  std::string input_path() const;
  /// Our end of the socket that it has as kRemoteDescriptor.
  int remote() const { return remote_; }
  bool has_stopped_reading() const;

  /// Ends its input and lets it play the rest, until an interrupt. Throws Error if it fails.
  void wait();

 private:
  std::string name_;
  int input_ = -1;
  int remote_ = -1;
  pid_t id_ = 0;
};

}  // namespace zoe::cli
