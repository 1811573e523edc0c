// The benchmark's files.
#pragma once

#include <string>
#include <vector>

#include "overwave/bench.hpp"

namespace overwave::benchmarks {

/// The text of bench.json. Needs a Runtime.
std::string bench_json(const std::vector<BenchRow>& rows, bool single, int ranks);

/// Throws RunError if the file cannot be written.
void draw_bench(const std::vector<BenchRow>& rows, const std::string& title,
                const std::string& path);

}  // namespace overwave::benchmarks
