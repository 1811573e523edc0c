#include "app/commands.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <sstream>

#include "overwave/error.hpp"
#include "overwave/runtime.hpp"

namespace overwave::app {
namespace {

CLI::App* add_command(CLI::App& program, const char* name, const char* description, Command command,
                      Arguments& arguments) {
  return program.add_subcommand(name, description)->callback([&arguments, command] {
    arguments.command = command;
  });
}

void add_case_options(CLI::App* command, Arguments& arguments) {
  command->add_option("CASE", arguments.case_file, "The case file")->required()->type_name("FILE");
  command->add_option("-o,--output", arguments.folder, "Where results go (default out/<case name>)")
      ->type_name("DIR");
  // One value each time, as it is: CLI11 would split a TOML array at its commas.
  command
      ->add_option_function<std::string>(
          "--set",
          [&arguments](const std::string& setting) { arguments.overrides.push_back(setting); },
          "Change a key or a parameter; may be repeated")
      ->trigger_on_parse()
      ->type_name("KEY=VALUE");
  command->add_flag("-q,--quiet", arguments.quiet, "Print only warnings and errors");
  command->add_flag("--overwrite", arguments.overwrite,
                    "Replace a checkpoint, or files of unknown origin");
}

void add_plot(CLI::App& program, Arguments& arguments) {
  CLI::App* command =
      add_command(program, "plot", "Draw the results of a run", Command::plot, arguments);
  PlotOptions& options = arguments.plot;
  command->add_option("RESULT", options.result, "A folder of results, or its solution.h5")
      ->required()
      ->type_name("PATH");
  command
      ->add_option("-o,--output", options.folder, "Where pictures go (default beside the results)")
      ->type_name("DIR");
  command->add_option("--snapshot", options.snapshot, "The one to draw, from 0 (default the last)")
      ->type_name("N");
  command->add_flag("-q,--quiet", arguments.quiet, "Print only warnings and errors");
  command->add_flag("--overwrite", options.overwrite, "Replace files of unknown origin");
}

void add_bench(CLI::App& program, Arguments& arguments) {
  CLI::App* command = add_command(program, "bench", "Time each kernel against the memory stream",
                                  Command::bench, arguments);
  BenchOptions& options = arguments.bench;
  const auto add_list = [&](const char* name, auto& values, const char* type, const char* help) {
    return command->add_option(name, values, help)
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name(type);
  };
  add_list("--only", options.kernels, "NAME,NAME", "The kernels to time (default all)");
  add_list("--dimensions", options.dimensions, "D,D", "2, 3 or both (default both)");
  add_list("--orders", options.orders, "P,P", "2, 4 or both (default both)");
  add_list("--sizes", options.sizes, "N,N", "Grid points over all ranks (default 2^14 to 2^24)");
  command->add_flag("--single", options.single_precision, "Use single precision");
  command->add_option("--seconds", options.seconds, "Of timing for each row (default 0.15)")
      ->type_name("S");
  command->add_option("-o,--output", arguments.folder, "Where results go (default out/bench)")
      ->type_name("DIR");
  command->add_flag("-q,--quiet", arguments.quiet, "Print only warnings and errors");
  command->add_flag("--overwrite", arguments.overwrite, "Replace files of unknown origin");
  command
      ->add_option("--compare", arguments.compared,
                   "Time nothing, and compare two bench.json files")
      ->expected(2)
      ->excludes("--only", "--dimensions", "--orders", "--sizes", "--single", "--seconds")
      ->type_name("FILE");
}

void add_solver_options(CLI::App* command, Arguments& arguments) {
  add_case_options(command, arguments);
  command
      ->add_flag("--restart", arguments.restart,
                 "Continue from the checkpoint in the output folder")
      ->excludes("--overwrite");
}

void add_commands(CLI::App& program, Arguments& arguments) {
  add_solver_options(add_command(program, "run", "Solve a case in time", Command::run, arguments),
                     arguments);
  add_solver_options(
      add_command(program, "helmholtz", "Solve a case at one frequency, by WaveHoltz",
                  Command::helmholtz, arguments),
      arguments);

  CLI::App* modes = add_command(program, "modes", "Find natural frequencies and mode shapes",
                                Command::modes, arguments);
  add_case_options(modes, arguments);
  modes->add_option("--count", arguments.mode_count, "How many to find (default 10)")
      ->type_name("N");
  modes->add_option("--near", arguments.near, "The angular frequency to look near (default 0)")
      ->type_name("OMEGA");
  add_case_options(
      add_command(program, "grid", "Build the overset grid only", Command::grid, arguments),
      arguments);

  CLI::App* converge =
      add_command(program, "converge", "Measure errors and rates over the parameter j",
                  Command::converge, arguments);
  add_case_options(converge, arguments);
  converge->add_option("--levels", arguments.levels, "The values of j (default 2,4,8)")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("J,J");

  CLI::App* stability =
      add_command(program, "stability", "Find the largest amplification factor of a case's step",
                  Command::stability, arguments);
  add_case_options(stability, arguments);
  stability->add_option("--steps", arguments.steps, "The most steps that the search may take")
      ->type_name("N");
  stability->get_option("CASE")->required(false);
  stability
      ->add_option("--study", arguments.study,
                   "In place of a case, one of the paper's analyses: von-neumann or overset-1d")
      ->excludes("CASE", "--set", "--steps")
      ->type_name("NAME");

  add_plot(program, arguments);
  add_bench(program, arguments);
  add_command(program, "info", "Show the version, back end and libraries", Command::info,
              arguments);
}

InputError usage_error(const CLI::App& program, const CLI::ParseError& error) {
  const std::vector<CLI::App*> chosen = program.get_subcommands();
  if (!chosen.empty()) {
    return {"", error.what(), "See: overwave " + chosen.front()->get_name() + " --help"};
  }
  std::string names;
  for (const CLI::App* command : program.get_subcommands({})) {
    names += (names.empty() ? "" : ", ") + command->get_name();
  }
  const std::vector<std::string> words = program.remaining();
  return {"", words.empty() ? "a command is needed" : "\"" + words.front() + "\" is not a command",
          "The commands are " + names + ". See: overwave --help"};
}

}  // namespace

Arguments parse_arguments(int count, const char* const* words) {
  Arguments arguments;
  CLI::App program("Solves the wave equation on overset grids.", "overwave");
  program.set_version_flag("--version", "overwave " + version());
  program.require_subcommand(1);
  add_commands(program, arguments);
  try {
    program.parse(count, words);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    program.exit(request, text, text);
    arguments.command = Command::print_text;
    arguments.text = text.str();
  } catch (const CLI::ParseError& error) {
    throw usage_error(program, error);
  }
  return arguments;
}

}  // namespace overwave::app
