#include "cli/fed_player.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <thread>
#include <utility>

#include "cli/players.h"
#include "common/error.h"
#include "common/platform.h"
#include "media/interrupt.h"

namespace zoe::cli {

FedPlayer::FedPlayer(CommandLine command) : name_(command.at(0)) {
  const auto cannot_start = [&](int error) {
    return Error(fmt::format("cannot start {}: {}; choose another --player", name_, std::strerror(error)));
  };
  std::array<int, 2> video{};
  std::array<int, 2> remote{};
  if (pipe(video.data()) != 0 || socketpair(AF_UNIX, SOCK_STREAM, 0, remote.data()) != 0) throw cannot_start(errno);
  for (const int end : {video[0], video[1], remote[0], remote[1]}) fcntl(end, F_SETFD, FD_CLOEXEC);
  input_ = video[1];
  remote_ = remote[0];

  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, video[0], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, remote[1], kRemoteDescriptor);
  const int error = posix_spawnp(&id_, arguments[0], &actions, nullptr, arguments.data(), platform::environment());
  posix_spawn_file_actions_destroy(&actions);
  close(video[0]);
  close(remote[1]);
  if (error == 0) return;
  close(input_);
  close(remote_);
  throw cannot_start(error);
}

FedPlayer::~FedPlayer() {
  if (input_ >= 0) close(input_);
  if (id_ != 0) {
    kill(id_, SIGTERM);
    waitpid(id_, nullptr, 0);
  }
  close(remote_);
}

std::string FedPlayer::input_path() const { return fmt::format("/dev/fd/{}", input_); }

bool FedPlayer::has_stopped_reading() const {
  pollfd request{input_, POLLOUT, 0};
  return poll(&request, 1, 0) > 0 && (request.revents & (POLLERR | POLLHUP)) != 0;
}

void FedPlayer::wait() {
  constexpr std::chrono::milliseconds kCheckInterval{20};
  close(std::exchange(input_, -1));
  int status = 0;
  while (waitpid(id_, &status, WNOHANG) == 0) {
    if (interrupted()) return;
    std::this_thread::sleep_for(kCheckInterval);
  }
  id_ = 0;
  if (status == 0 || interrupted()) return;
  const std::string end = WIFEXITED(status) ? fmt::format("exited with status {}", WEXITSTATUS(status))
                                            : fmt::format("was ended by signal {}", WTERMSIG(status));
  throw Error(fmt::format("{} {}; check that there is a display, or choose another --player", name_, end));
}

}  // namespace zoe::cli
