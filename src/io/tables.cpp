#include "io/tables.hpp"

#include <fmt/core.h>
#include <fmt/format.h>

#include <cmath>
#include <iterator>
#include <utility>

#include "discrete/cut/cut_operator.hpp"
#include "physics/excitation.hpp"

namespace overwave {
namespace {

/// Each number has the fewest digits that read back as the same double.
std::string line_of(const Diagnostics& row) {
  return fmt::format("{},{},{}{}\n", row.time, row.max_abs, row.energy,
                     row.max_error ? fmt::format(",{}", *row.max_error) : "");
}

std::vector<Vec3> positions_of(const Receivers& receivers) {
  std::vector<Vec3> points;
  for (const Receiver& receiver : receivers.points) points.push_back(receiver.position);
  return points;
}

}  // namespace

HistoryFile::HistoryFile(Path path, bool with_error, std::vector<Diagnostics> rows,
                         const Communicator& world)
    : path_(std::move(path)), rows_(std::move(rows)), world_(world) {
  if (path_.empty()) return;
  on_root(world_, [&] {
    std::string text = with_error ? "time,max_abs,energy,max_error\n" : "time,max_abs,energy\n";
    for (const Diagnostics& row : rows_) text += line_of(row);
    replace_file(path_, text);
  });
}

void HistoryFile::add(const Diagnostics& row) {
  rows_.push_back(row);
  if (path_.empty()) return;
  on_root(world_, [&] { DiskFile(path_, DiskFile::Mode::update).replace_tail("", line_of(row)); });
}

std::string csv_cell(const std::string& text) {
  if (text.find_first_of(",;\"") == std::string::npos) return text;
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

ReceiversFile::ReceiversFile(Path path, const Discretisation& discrete, const Stepper& stepper,
                             std::vector<double> traces, const Communicator& world)
    : path_(std::move(path)),
      discrete_(discrete),
      stepper_(stepper),
      world_(world),
      points_(positions_of(*discrete.problem.receivers)),
      sampler_(stepper, points_, world),
      traces_(std::move(traces)),
      next_step_(std::llround(world.max(static_cast<double>(traces_.size())) /
                              static_cast<double>(points_.size()))) {
  if (path_.empty()) return;
  on_root(world_, [&] {
    std::string header = "time";
    for (const Receiver& receiver : discrete.problem.receivers->points) {
      header += ',' + csv_cell(receiver.name);
    }
    const PartialFile partial(path_);
    DiskFile(partial.path(), DiskFile::Mode::create).write(0, header + '\n');
    write_rows(partial.path(), 0);
    partial.commit();
  });
}

void ReceiversFile::record() {
  if (stepper_.steps_taken() < next_step_) return;
  sampler_.take();
  ++next_step_;
  if (sampler_.full()) flush();
}

void ReceiversFile::flush() {
  const std::vector<double>& samples = sampler_.collect();
  if (samples.empty()) return;
  on_root(world_, [&] {
    const std::size_t first_row = traces_.size() / points_.size();
    traces_.insert(traces_.end(), samples.begin(), samples.end());
    add_known_parts(first_row);
    if (!path_.empty()) write_rows(path_, first_row);
  });
}

void ReceiversFile::add_known_parts(std::size_t first_row) {
  if (added_.empty()) {
    for (const Vec3& x : points_) added_.push_back(added_to_receiver(discrete_, x));
  }
  for (std::size_t n = first_row * points_.size(); n < traces_.size(); ++n) {
    const std::size_t step = n / points_.size();
    if (const FunctionPtr& added = added_[n % points_.size()])
      traces_[n] += value_at(*added, static_cast<double>(step) * discrete_.plan.dt);
  }
}

void ReceiversFile::write_rows(const Path& path, std::size_t first_row) const {
  constexpr std::size_t bytes_a_write = 1 << 20;
  const DiskFile file(path, DiskFile::Mode::update);
  const std::size_t rows = traces_.size() / points_.size();
  std::string text;
  for (std::size_t row = first_row; row < rows; ++row) {
    const auto values = traces_.begin() + static_cast<std::ptrdiff_t>(row * points_.size());
    fmt::format_to(std::back_inserter(text), "{:.17g},{:.17g}\n",
                   discrete_.time_of_step(static_cast<std::int64_t>(row)),
                   fmt::join(values, values + static_cast<std::ptrdiff_t>(points_.size()), ","));
    if (text.size() < bytes_a_write && row + 1 < rows) continue;
    file.replace_tail("", text);
    text.clear();
  }
}

}  // namespace overwave
