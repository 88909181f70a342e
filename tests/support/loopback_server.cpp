#include "tests/support/loopback_server.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <stdexcept>
#include <utility>

#include "common/platform.h"

namespace zoe::test {

LoopbackServer::LoopbackServer(std::map<std::string, std::string> files)
    : files_(std::move(files)), socket_(socket(AF_INET, SOCK_STREAM, 0)) {
  fcntl(socket_, F_SETFD, FD_CLOEXEC);
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t length = sizeof address;
  if (bind(socket_, generic, length) != 0 || listen(socket_, 1) != 0 || getsockname(socket_, generic, &length) != 0) {
    throw std::runtime_error("cannot listen on 127.0.0.1");
  }
  url_ = fmt::format("http://127.0.0.1:{}", ntohs(address.sin_port));
  thread_ = std::thread([this] { serve(); });
}

LoopbackServer::~LoopbackServer() {
  stopping_ = true;
  thread_.join();
  close(socket_);
}

void LoopbackServer::serve() {
  while (!stopping_) {
    if (!platform::wait_until_readable(socket_, std::chrono::milliseconds(10))) continue;
    const int connection = accept(socket_, nullptr, nullptr);
    if (connection < 0) continue;
    ++connections_;
    answer(connection);
    close(connection);
  }
}

void LoopbackServer::answer(int connection) const {
  std::string request;
  for (char byte = 0; !request.ends_with("\r\n\r\n") && read(connection, &byte, 1) == 1;) request += byte;
  std::string reply = "HTTP/1.0 404 Not Found\r\n\r\n";
  for (const auto& [path, content] : files_) {
    if (!request.starts_with("GET " + path + " ")) continue;
    reply = fmt::format("HTTP/1.0 200 OK\r\nContent-Length: {}\r\n\r\n{}", content.size(), content);
  }
  send(connection, reply.data(), reply.size(), MSG_NOSIGNAL);
}

}  // namespace zoe::test
