#include "discrete/device/formulas/listed_formulas.hpp"

#include <algorithm>

namespace overwave {
namespace {

/// Points beyond the last one repeat it, so that a vector function finds no slow case there.
void append_inputs(const Program& program, const ListedPoint* points, int count,
                   std::vector<double>& inputs) {
  const int padded = padded_chunk(count);
  const std::size_t first = inputs.size();
  inputs.resize(first + static_cast<std::size_t>(padded) * program.input_count());
#pragma omp parallel for if (!program.stored.empty() && count > 64)
  for (int n = 0; n < padded; ++n) {
    for (int m = 0; m < program.input_count(); ++m)
      inputs[first + m * padded + n] = program.input(m, points[std::min(n, count - 1)].variables);
  }
}

}  // namespace

ListedFormulas::ListedFormulas(const std::vector<Group>& groups, bool in_chunks) {
  std::vector<PointChunk> chunks;
  std::vector<Instruction> compact, chunked;
  std::vector<double> inputs;
  std::vector<std::int64_t> stand_ins;
  for (const auto& [program, points] : groups) {
    for (std::size_t first = 0; first < points.size(); first += chunk_points) {
      const auto count =
          static_cast<int>(std::min<std::size_t>(chunk_points, points.size() - first));
      chunks.push_back({static_cast<int>(compact.size()), program.compact.code().length,
                        program.chunked.registers, static_cast<int>(stand_ins.size() + first),
                        count, program.input_count(), static_cast<std::int64_t>(inputs.size())});
      append_inputs(program, &points[first], count, inputs);
    }
    for (const ListedPoint& point : points) {
      stand_ins.push_back(point.stand_in ? static_cast<std::int64_t>(inputs.size()) : -1);
      for (int m = 0; point.stand_in && m < program.input_count(); ++m)
        inputs.push_back(program.input(m, *point.stand_in));
    }
    const auto append = [](const Program::Listing& listing, std::vector<Instruction>& all) {
      all.insert(all.end(), listing.instructions.begin(), listing.instructions.end());
    };
    append(program.compact, compact);
    if (in_chunks) append(program.chunked, chunked);
  }
  chunks_ = upload("overwave::point_chunks", chunks);
  compact_ = upload("overwave::instructions", compact);
  chunked_ = upload("overwave::instructions", chunked);
  inputs_ = upload("overwave::point_inputs", inputs);
  stand_ins_ = upload("overwave::stand_ins", stand_ins);
}

}  // namespace overwave
