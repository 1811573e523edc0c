#pragma once

#include <optional>
#include <string>
#include <utility>

#include "overwave/error.hpp"

namespace overwave {

/// A refusal that a lower domain.spacing may cure. It names no spacing: `discretise` looks for
/// one, by building the whole case.
class SpacingError : public InputError {
 public:
  /// What a curve's own trials have shown.
  struct Hint {
    std::string name;  ///< of the curve, whose `width` must shrink and whose `cells` must go
    double spacing;    ///< where the search may start
  };

  explicit SpacingError(const InputError& error, std::optional<Hint> hint = {})
      : InputError(error), hint_(std::move(hint)) {}

  const std::optional<Hint>& hint() const { return hint_; }

 private:
  std::optional<Hint> hint_;
};

}  // namespace overwave
