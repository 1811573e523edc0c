// checkpoint.traces: the samples of the receivers as plain doubles, row after row. It only grows,
// so a checkpoint can name a stretch from its start instead of holding all the samples again.
#pragma once

#include <cstdint>
#include <vector>

#include "io/files/disk_file.hpp"

namespace overwave {

inline constexpr const char* trace_log_name = "checkpoint.traces";

/// The first samples of a log.
struct LoggedTraces {
  std::int64_t count = 0;
  std::uint32_t checksum = 0;
};

/// Writes the samples that follow those `logged`, and flushes them to disk. Returns them all.
LoggedTraces extend_trace_log(const Path& path, const std::vector<double>& traces,
                              const LoggedTraces& logged);

/// Throws InputError if the file does not start with those samples.
std::vector<double> read_trace_log(const Path& path, const LoggedTraces& logged);

}  // namespace overwave
