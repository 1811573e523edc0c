#include "app/commands.hpp"
#include "app/report.hpp"

namespace overwave::app {

int grid_command(const Arguments& arguments, Console& console) {
  const Case wave_case = Case::from_file(arguments.case_file, arguments.overrides);
  const RunOptions options = run_options(arguments, console);
  const Summary summary = write_grid(wave_case, options);
  console.print(result_report(summary, output_folder(wave_case, options)));
  return exit_done;
}

}  // namespace overwave::app
