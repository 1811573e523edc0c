#include "app/commands.hpp"
#include "overwave/bench.hpp"

namespace overwave::app {

int bench_command(const Arguments& arguments, Console& console) {
  if (!arguments.compared.empty()) {
    console.print(compare_benchmarks(arguments.compared[0], arguments.compared[1]));
    return exit_done;
  }
  BenchOptions options = arguments.bench;
  options.on_line = [&console](const std::string& line) { console.print(line); };
  bench(options, run_options(arguments, console));
  return exit_done;
}

}  // namespace overwave::app
