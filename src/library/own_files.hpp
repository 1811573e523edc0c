#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/files/output_folder.hpp"

namespace overwave {

inline constexpr const char* summary_name = "summary.json";

/// The files of a folder that overwave wrote, as its summary.json lists them. For one rank's use.
class OwnFiles {
 public:
  using Names = std::set<std::string>;

  explicit OwnFiles(const OutputFolder& folder);

  /// Throws InputError if something else has one of these names.
  void refuse_foreign(const std::vector<std::string>& names) const;

  /// The list for the next summary of a command that may write `names`. Once it has ended, only
  /// those that exist are listed.
  std::optional<Names> listed(const std::vector<std::string>& names, bool ended) const;

 private:
  const OutputFolder& folder_;
  std::optional<Names> names_;  ///< unset under a summary without a list: all count as ours
};

}  // namespace overwave
