#pragma once

#include <stdexcept>
#include <string>

namespace overwave {

/// A failure that the user can act on. `what()` reads "where: cause", then the remedy, indented,
/// on a line of its own. `where` and `remedy` may be empty.
class Error : public std::runtime_error {
 public:
  Error(const std::string& where, const std::string& cause, const std::string& remedy)
      : std::runtime_error((where.empty() ? "" : where + ": ") + cause +
                           (remedy.empty() ? "" : "\n  " + remedy)) {}
};

/// A case, option or data file is wrong, or its grid cannot be built. Exit status 2.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The run blew up, a solve did not converge, or a file could not be written. Exit status 1.
class RunError : public Error {
 public:
  using Error::Error;
};

}  // namespace overwave
