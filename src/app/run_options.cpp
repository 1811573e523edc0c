#include "app/commands.hpp"
#include "app/report.hpp"

namespace overwave::app {

RunOptions run_options(const Arguments& arguments, Console& console) {
  RunOptions options;
  options.folder = arguments.folder;
  options.restart = arguments.restart;
  options.overwrite = arguments.overwrite;
  options.on_start = [&console](const Summary& summary) {
    console.print(heading(summary) + plan_report(summary));
    console.warn(summary.warnings);
    console.start_progress(true);
  };
  options.on_progress = [&console](const Progress& progress) { console.show(progress); };
  options.on_warning = [&console](const std::string& warning) { console.warn({warning}); };
  return options;
}

}  // namespace overwave::app
