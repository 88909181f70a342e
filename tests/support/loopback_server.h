#pragma once

#include <atomic>
#include <map>
#include <string>
#include <thread>

namespace zoe::test {

/// A web server on a free port of 127.0.0.1 that serves the given contents by their paths, such as "/a.y4m".
class LoopbackServer {
 public:
  explicit LoopbackServer(std::map<std::string, std::string> files);
  LoopbackServer(const LoopbackServer&) = delete;
  LoopbackServer& operator=(const LoopbackServer&) = delete;
  ~LoopbackServer();

  const std::string& url() const { return url_; }
  int connections() const { return connections_; }

 private:
  void serve();
  void answer(int connection) const;

  std::map<std::string, std::string> files_;
  int socket_;
  std::string url_;
  std::atomic<int> connections_ = 0;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace zoe::test
