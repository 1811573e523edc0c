#include "io/history_file.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

#include "parallel/on_root.hpp"

namespace overwave {
namespace {

/// Each number has the fewest digits that read back as the same double.
std::string line_of(const Diagnostics& row) {
  return fmt::format("{},{},{}{}\n", row.time, row.max_abs, row.energy,
                     row.max_error ? fmt::format(",{}", *row.max_error) : "");
}

}  // namespace

HistoryFile::HistoryFile(Path path, bool with_error, std::vector<Diagnostics> rows,
                         const Communicator& world)
    : path_(std::move(path)), rows_(std::move(rows)), world_(world) {
  on_root(world_, [&] {
    std::string text = with_error ? "time,max_abs,energy,max_error\n" : "time,max_abs,energy\n";
    for (const Diagnostics& row : rows_) text += line_of(row);
    replace_file(path_, text);
  });
}

void HistoryFile::add(const Diagnostics& row) {
  rows_.push_back(row);
  on_root(world_, [&] { DiskFile(path_, DiskFile::Mode::update).replace_tail("", line_of(row)); });
}

}  // namespace overwave
