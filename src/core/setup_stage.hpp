#pragma once

#include <string>

namespace overwave {

/// Names the work of set-up to `setup_progress` for as long as it lives. Stages nest. Their
/// names are joined, and a name may be empty.
class SetupStage {
 public:
  explicit SetupStage(std::string name = "");
  SetupStage(const SetupStage&) = delete;
  SetupStage& operator=(const SetupStage&) = delete;
  ~SetupStage();

 private:
  std::string name_;
};

}  // namespace overwave
