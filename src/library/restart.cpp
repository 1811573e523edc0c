
#include <fmt/format.h>

#include "library/recorder.hpp"

namespace overwave {
namespace {

void refuse_changes(const Job& job, const Identity& before, const Identity& now,
                    const std::string& remedy) {
  constexpr std::size_t most_shown = 8;
  std::vector<std::string> changes = differences(before, now);
  if (changes.empty()) return;
  if (changes.size() > most_shown) {
    changes[most_shown] = fmt::format("and {} more", changes.size() - most_shown);
    changes.resize(most_shown + 1);
  }
  throw InputError((job.folder() / checkpoint_name).string(),
                   fmt::format("cannot restart: {}", fmt::join(changes, ";\n  ")), remedy);
}

}  // namespace

std::optional<Checkpoint> find_checkpoint(const Job& job, const RunOptions& options,
                                          const Identity& case_keys) {
  const Path path = job.folder() / checkpoint_name;
  const bool found = job.folder().holds(checkpoint_name);
  if (!options.restart) {
    if (!found || options.overwrite) return {};
    throw InputError(path.string(), "a new run would destroy this checkpoint",
                     "Continue from it with --restart, start again with --overwrite, or choose "
                     "another folder with -o.");
  }
  if (!found) {
    if (job.folder().interrupted()) return {};
    throw InputError(path.string(), "there is no checkpoint to restart from",
                     "Name the earlier run's folder with -o, or leave out --restart.");
  }
  Checkpoint checkpoint = read_checkpoint(path, job.world());
  refuse_changes(job, checkpoint.case_keys, case_keys,
                 "Only time.end, time.wall_limit and [output] may change, and not its peak or "
                 "frequencies. Put the rest back, or start a new run.");
  return checkpoint;
}

std::optional<EarlierRun> earlier_run(const std::optional<Checkpoint>& checkpoint, bool keep_dt) {
  if (!checkpoint) return std::nullopt;
  EarlierRun earlier{
      keep_dt ? std::optional(checkpoint->dt) : std::nullopt, {}, checkpoint->grid_rules};
  for (const auto& [key, value] : checkpoint->grids) {
    // Such a key is "grid.NAME.stepping".
    const std::size_t name = key.find('.') + 1;
    if (value == "implicit") earlier.implicit_grids.insert(key.substr(name, key.rfind('.') - name));
  }
  return earlier;
}

void refuse_other_grids(const Job& job, const Checkpoint& checkpoint,
                        const Discretisation& discrete) {
  refuse_changes(job, checkpoint.grids, grid_identity(discrete),
                 "The same case now gives other grids. Use the version of overwave that wrote it.");
}

void resume(const Job& job, const Checkpoint& checkpoint, Solver& solver) {
  const Path path = job.folder() / checkpoint_name;
  const Discretisation& discrete = solver.discrete();
  refuse_other_grids(job, checkpoint, discrete);
  if (discrete.plan.steps < checkpoint.step) {
    throw InputError(
        path.string(),
        fmt::format("cannot restart: time.end is {:.10g}, and the checkpoint is at t = {:.10g}",
                    discrete.problem.time.end,
                    static_cast<double>(checkpoint.step) * checkpoint.dt),
        "Raise time.end.");
  }
  const ScopedTimer timer = solver.time_output();
  load_checkpoint(path, checkpoint, discrete, solver.stepper(), job.world());
  solver.set_initial_energy(checkpoint.history.at(0).energy);
}

}  // namespace overwave
