#include "app/commands.hpp"
#include "app/report.hpp"

namespace overwave::app {

int info_command(const Runtime& runtime, Console& console) {
  const BuildInfo info = build_info();
  std::string text = "overwave " + version() + "\n";
  text += report_line("back end", info.backend);
  text += report_line("threads", std::to_string(info.threads));
  text += report_line("ranks", std::to_string(runtime.ranks()));
  for (const auto& [library, release] : info.libraries) text += report_line(library, release);
  console.print(text);
  return exit_done;
}

}  // namespace overwave::app
