#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/commands.hpp"

namespace overwave::app {

int plot_command(const Arguments& arguments, Console& console) {
  const PlotReport report = plot(arguments.plot);
  console.warn(report.warnings);
  console.print(fmt::format("wrote {} in {}\n", fmt::join(report.files, ", "), report.folder));
  return exit_done;
}

}  // namespace overwave::app
