#include "library/commands/paper_studies.hpp"

#include <fmt/core.h>

#include "library/job.hpp"
#include "overwave/stability.hpp"
#include "parallel/on_root.hpp"

namespace overwave {

std::string stability_study(const std::string& study, const RunOptions& options) {
  if (study != "von-neumann" && study != "overset-1d") {
    throw InputError("--study", fmt::format(R"("{}" is not a study)", study),
                     "The studies are von-neumann and overset-1d.");
  }
  const bool fourier = study == "von-neumann";
  const std::vector<std::string> names =
      fourier ? std::vector<std::string>{"modes", "regions"} : std::vector<std::string>{"grids"};
  std::vector<std::string> files;
  for (const std::string& name : names) files.insert(files.end(), {name + ".csv", name + ".png"});
  const Job job("stability", files, study, options);
  Summary summary;
  summary.case_name = study;
  job.begin(summary);

  std::string report;
  const auto write = [&] {
    for (const std::string& name : names) {
      const StudyPart part = !fourier          ? unstable_line_grids(job.world())
                             : name == "modes" ? fourier_modes()
                                               : stable_regions();
      on_root(job.world(), [&] {
        replace_file(job.folder() / (name + ".csv"), part.csv);
        pictures::draw_charts(part.charts, 2, part.title,
                              (job.folder() / (name + ".png")).string());
      });
      report += part.report;
    }
    summary.status = Status::done;
    return summary;
  };
  job.complete(write, [&] { return summary; });
  return fmt::format("{}\n  results     {}\n", report, (job.folder() / "").string());
}

}  // namespace overwave
