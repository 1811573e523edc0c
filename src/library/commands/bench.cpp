#include "overwave/bench.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "library/commands/bench_report.hpp"
#include "library/job.hpp"
#include "overwave/runtime.hpp"
#include "studies/bench/benchmarks.hpp"

namespace overwave {
namespace {

using benchmarks::Setting;

struct Kernel {
  const char* name;
  BenchRow (*measure)(const Setting&);
  std::int64_t largest;  ///< of the default sizes; beyond it set-up would take most of the time
};

constexpr std::array<Kernel, 11> all_kernels{{
    {"box", benchmarks::box_stencil, 1 << 24},
    {"curvilinear", benchmarks::curved_stencil, 1 << 21},
    {"upwind", benchmarks::upwind_correction, 1 << 24},
    {"interpolation", benchmarks::interpolation, 1 << 21},
    {"walls", benchmarks::wall_closure, 1 << 18},
    {"spmv", benchmarks::sparse_product, 1 << 21},
    {"direct", benchmarks::direct_solve, 1 << 18},
    {"gmres", benchmarks::krylov_solve, 1 << 18},
    {"step", benchmarks::default_step, 1 << 24},
    {"step-damped", benchmarks::damped_step, 1 << 24},
    {"step-curved", benchmarks::curved_step, 1 << 21},
}};

constexpr double least_size = 15000, most_size = 1e13;

std::vector<Kernel> chosen_kernels(const std::vector<std::string>& names) {
  std::vector<std::string> known{"stream"};
  std::vector<Kernel> chosen;
  for (const Kernel& kernel : all_kernels) {
    known.emplace_back(kernel.name);
    if (names.empty() || std::count(names.begin(), names.end(), kernel.name) > 0) {
      chosen.push_back(kernel);
    }
  }
  for (const std::string& name : names) {
    if (std::count(known.begin(), known.end(), name) > 0) continue;
    throw InputError("--only", fmt::format(R"("{}" is not a kernel)", name),
                     fmt::format("The kernels are {}.", fmt::join(known, ", ")));
  }
  return chosen;
}

std::set<int> chosen_of(const char* option, const std::vector<int>& values, int one, int other) {
  for (const int value : values) {
    if (value == one || value == other) continue;
    throw InputError(option, fmt::format("{} is not measured", value),
                     fmt::format("Give {}, {} or both.", one, other));
  }
  return {values.begin(), values.end()};
}

std::set<std::int64_t> chosen_sizes(const std::vector<double>& sizes) {
  if (sizes.empty()) return {1 << 14, 1 << 18, 1 << 21, 1 << 24};
  std::set<std::int64_t> chosen;
  for (const double size : sizes) {
    if (!(size >= least_size && size <= most_size)) {
      throw InputError(
          "--sizes", fmt::format("{} is not from {} to {:.0e} points", size, least_size, most_size),
          "For example: --sizes 1e5,1e7.");
    }
    chosen.insert(std::llround(size));
  }
  return chosen;
}

constexpr const char* table_format = "  {:<14}{:>4}{:>6}{:>12}{:>12}{:>9}{:>9}{:>11}  {}\n";

std::string table_line(const BenchRow& row) {
  const auto unless_zero = [](int value) { return value > 0 ? std::to_string(value) : ""; };
  return fmt::format(fmt::runtime(table_format), row.kernel, unless_zero(row.dimension),
                     unless_zero(row.order), row.points,
                     fmt::format("{:.1f}", row.points_per_second() / 1e6),
                     fmt::format("{:.0f}", row.bytes_per_point), fmt::format("{:.2f}", row.streams),
                     fmt::format("{:.0f}%", 100 * row.stream_share),
                     row.correct() ? "ok" : fmt::format("WRONG by {:.2g}", row.error));
}

class Benchmark {
 public:
  explicit Benchmark(const BenchOptions& options)
      : options_(options),
        kernels_(chosen_kernels(options.kernels)),
        dimensions_(chosen_of("--dimensions", options.dimensions, 2, 3)),
        orders_(chosen_of("--orders", options.orders, 2, 4)),
        sizes_(chosen_sizes(options.sizes)) {
    if (options.seconds > 0 && options.seconds <= 3600) return;
    throw InputError("--seconds", "it must be above 0 and at most 3600", "The default is 0.15.");
  }

  const std::vector<BenchRow>& run(const Communicator& world) {
    for (const std::int64_t size : sizes_) {
      say("\n" + fmt::format(fmt::runtime(table_format), "kernel", "dim", "order", "points",
                             "Mpoints/s", "B/point", "streams", "bandwidth", "answer"));
      Setting setting{0, 0, size, options_.single_precision, options_.seconds, world};
      const BenchRow stream = benchmarks::memory_stream(setting);
      add("stream", setting, stream, stream);
      for (const int dimension : dimensions_) {
        for (const int order : orders_) {
          setting.dimension = dimension;
          setting.order = order;
          for (const Kernel& kernel : kernels_) {
            if (options_.sizes.empty() && size > kernel.largest) continue;
            add(kernel.name, setting, kernel.measure(setting), stream);
          }
        }
      }
    }
    return rows_;
  }

 private:
  void say(const std::string& text) const {
    if (options_.on_line) options_.on_line(text);
  }

  void add(const char* name, const Setting& setting, BenchRow row, const BenchRow& stream) {
    row.kernel = name;
    row.dimension = setting.dimension;
    row.order = setting.order;
    row.size = setting.size;
    row.streams = stream.points_per_second() / row.points_per_second();
    row.stream_share = row.bytes_per_point / (row.streams * stream.bytes_per_point);
    say(table_line(row));
    rows_.push_back(row);
  }

  const BenchOptions& options_;
  std::vector<Kernel> kernels_;
  std::set<int> dimensions_, orders_;
  std::set<std::int64_t> sizes_;
  std::vector<BenchRow> rows_;
};

}  // namespace

std::vector<BenchRow> bench(const BenchOptions& options, const RunOptions& run) {
  Benchmark benchmark(options);
  require_files(run, "bench");
  const Job job("bench", {"bench.json", "bench.png"}, "bench", run);
  require_device(job.world());
  const int ranks = job.world().size();
  const BuildInfo build = build_info();
  const std::string title =
      fmt::format("{}, {} precision, {} x {} threads", build.backend,
                  options.single_precision ? "single" : "double", ranks, build.threads);
  if (options.on_line) options.on_line("  " + title + "\n");
  // Earlier results stay until there are new ones.
  std::vector<BenchRow> rows = benchmark.run(job.world());

  Summary summary;
  summary.case_name = "bench";
  job.begin(summary);
  const auto write = [&] {
    on_root(job.world(), [&] {
      replace_file(job.folder() / "bench.json",
                   benchmarks::bench_json(rows, options.single_precision, ranks));
      benchmarks::draw_bench(rows, title, (job.folder() / "bench.png").string());
    });
    for (const BenchRow& row : rows) {
      if (row.correct()) continue;
      throw RunError("",
                     fmt::format(R"(the kernel "{}" is wrong by {:.2g})", row.kernel, row.error),
                     "Do not trust this build. Run its tests, and check the compiler's flags.");
    }
    summary.status = Status::done;
    return summary;
  };
  job.complete(write, [&] { return summary; });
  if (options.on_line) {
    options.on_line(fmt::format("\n  results     {}\n", (job.folder() / "").string()));
  }
  return rows;
}

}  // namespace overwave
