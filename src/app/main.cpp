#include <atomic>
#include <csignal>
#include <ctime>
#include <initializer_list>
#include <new>
#include <optional>

#include "app/commands.hpp"
#include "app/setup_watch.hpp"
#include "overwave/error.hpp"

namespace overwave::app {
namespace {

/// Any thread may take the signal.
std::atomic<bool> caught{false};
std::atomic<std::time_t> first_interrupt{0};

void note_signal(int number) {
  caught = true;
  if (number != SIGINT) return;
  // Wrappers such as timeout send one interrupt twice: to the process, and to its group.
  const std::time_t now = std::time(nullptr);
  if (first_interrupt == 0) first_interrupt = now;
  if (now - first_interrupt < 2) return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

int dispatch(const Arguments& arguments, const Runtime& runtime) {
  Console console(runtime.rank(), arguments.quiet);
  // The benchmark prints a table as it goes, and must not share its cores.
  std::optional<SetupWatch> watch;
  if (arguments.command != Command::bench) watch.emplace(console);
  switch (arguments.command) {
    case Command::run:
      return run_command(arguments, console);
    case Command::grid:
      return grid_command(arguments, console);
    case Command::converge:
      return converge_command(arguments, console);
    case Command::stability:
      return stability_command(arguments, console);
    case Command::plot:
      return plot_command(arguments, console);
    case Command::helmholtz:
      return helmholtz_command(arguments, console);
    case Command::modes:
      return modes_command(arguments, console);
    case Command::bench:
      return bench_command(arguments, console);
    case Command::info:
      return info_command(runtime, console);
    case Command::print_text:
      console.print(arguments.text);
  }
  return exit_done;
}

int execute(int count, const char* const* words) {
  // Even bad options need the runtime, to be reported by one rank only.
  std::optional<Runtime> runtime;
  const auto fail = [&](const std::string& message, int status) {
    if (!runtime) runtime.emplace(DeferKokkos{});
    runtime->report_failure("error: " + message, status);
    return status;
  };
  try {
    const Arguments arguments = parse_arguments(count, words);
    if (arguments.command == Command::run || arguments.command == Command::helmholtz) {
      catch_stop_signals();
    }
    return dispatch(arguments, runtime.emplace(DeferKokkos{}));
  } catch (const InputError& error) {
    return fail(error.what(), exit_bad_input);
  } catch (const std::bad_alloc&) {
    return fail("out of memory\n  Raise domain.spacing, or use more nodes.", exit_failed);
  } catch (const std::exception& error) {
    return fail(error.what(), exit_failed);
  }
}

}  // namespace

void catch_stop_signals() {
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) {
    struct sigaction action {};
    action.sa_handler = note_signal;
    action.sa_flags = SA_RESTART;
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, nullptr);
  }
}

bool stop_signal_caught() { return caught; }

}  // namespace overwave::app

int main(int count, char** words) {
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then a write error like any other
  return overwave::app::execute(count, words);
}
