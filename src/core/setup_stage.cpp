#include "core/setup_stage.hpp"

#include <algorithm>
#include <mutex>
#include <utility>
#include <vector>

#include "core/stopwatch.hpp"
#include "overwave/setup_progress.hpp"

namespace overwave {
namespace {

struct OpenStages {
  std::mutex mutex;
  std::vector<const std::string*> names;
  Stopwatch watch;
  std::optional<Stopwatch> idle;  ///< since a stage last ended
};

OpenStages& open_stages() {
  static OpenStages stages;
  return stages;
}

}  // namespace

SetupStage::SetupStage(std::string name) : name_(std::move(name)) {
  OpenStages& open = open_stages();
  const std::lock_guard lock(open.mutex);
  // A stage that follows another at once belongs to the same set-up.
  if (open.names.empty() && (!open.idle || open.idle->seconds() > 0.1)) open.watch = {};
  open.names.push_back(&name_);
}

SetupStage::~SetupStage() {
  OpenStages& open = open_stages();
  const std::lock_guard lock(open.mutex);
  open.names.erase(std::find(open.names.begin(), open.names.end(), &name_));
  open.idle.emplace();
}

std::optional<SetupProgress> setup_progress() {
  OpenStages& open = open_stages();
  const std::lock_guard lock(open.mutex);
  if (open.names.empty()) return std::nullopt;
  SetupProgress progress{"", open.watch.seconds()};
  for (const std::string* name : open.names) {
    progress.stage += (progress.stage.empty() || name->empty() ? "" : ": ") + *name;
  }
  return progress;
}

}  // namespace overwave
