#pragma once

#include <stdexcept>

namespace zoe {

/// A failure that the user can act on. The message is one line that names the cause and the remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The caller asked for something that makes no sense, such as an option out of range.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// The stream is not one that this decoder can read.
class StreamError : public Error {
 public:
  using Error::Error;
};

}  // namespace zoe
