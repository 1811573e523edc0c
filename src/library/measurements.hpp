#pragma once

#include "io/solution_file.hpp"
#include "library/solver.hpp"
#include "studies/running_sums.hpp"
#include "studies/spectra.hpp"

namespace overwave {

/// All that `Measurements::write` may write, besides solution.h5.
std::vector<std::string> measurement_files();

/// What [output] asks of a whole run: peak fields, spectra, far fields and sound. Methods are
/// collective, but for `annotate`.
class Measurements {
 public:
  /// Make it before a checkpoint is loaded. Throws InputError for what cannot be measured.
  Measurements(const Job& job, Solver& solver);

  /// Call it once at every step, from step 0.
  void take();

  /// At the end of the run. `traces` are on rank 0.
  void write(const std::vector<double>& traces, const std::vector<Diagnostics>& history,
             const SolutionFile& solution);

  void annotate(Summary& summary) const;

 private:
  void check_sound() const;
  void check_frequencies();
  void plan_far_field();
  void plan_drive();
  void check_memory() const;
  void write_peaks(const SolutionFile& solution) const;
  std::string spectra_table(const std::vector<double>& traces) const;  ///< it draws them too
  void write_far_fields() const;
  void write_fields() const;
  void write_sound(const std::vector<double>& traces);
  void draw_levels(const char* name, const char* label,
                   const std::vector<std::pair<std::string, Vector>>& curves) const;

  const Job& job_;
  Solver& solver_;
  const Discretisation& discrete_;
  OutputSpec output_;
  RunningSums::Plan plan_;
  std::vector<Complex> divisors_;  ///< the transforms of the driving signal
  std::optional<RunningSums> sums_;
  std::vector<std::string> notes_, warnings_;
  double seconds_ = 0;  ///< spent on the sums
};

}  // namespace overwave
