// The portability benchmark: each kernel and whole steps, against the memory stream.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "overwave/run.hpp"

namespace overwave {

struct BenchOptions {
  std::vector<std::string> kernels;  ///< empty: all. The stream always runs
  std::vector<int> dimensions{2, 3};
  std::vector<int> orders{2, 4};
  /// Grid points over all ranks. Empty: from 2^14 to 2^24, or less for the costly set-ups.
  std::vector<double> sizes;
  bool single_precision = false;
  double seconds = 0.15;                            ///< of timing, for each row
  std::function<void(const std::string&)> on_line;  ///< of the table, as it is measured
};

struct BenchRow {
  std::string kernel;
  int dimension = 0, order = 0;  ///< zero for the stream
  std::int64_t size = 0;         ///< as asked for
  std::int64_t points = 0;       ///< that the kernel writes
  double seconds = 0;            ///< of one call
  double bytes_per_point = 0;    ///< the least that it must move
  double streams = 0;            ///< time a point, over that of the stream at this size
  double stream_share = 0;       ///< bytes a second, over those of the stream
  double error = 0;              ///< against a plain computation or an exact solution
  double tolerance = 0;

  double points_per_second() const { return static_cast<double>(points) / seconds; }
  bool correct() const { return error <= tolerance; }
};

/// Writes bench.json and bench.png to the folder of `run`, by default out/bench. Collective.
/// Throws InputError, or RunError once the files are written if a kernel's answer was wrong.
std::vector<BenchRow> bench(const BenchOptions& options = {}, const RunOptions& run = {});

/// A table of the speeds in two bench.json files, and their ratios. Throws InputError.
std::string compare_benchmarks(const std::string& first_file, const std::string& second_file);

}  // namespace overwave
