#pragma once

#include <optional>
#include <vector>

#include "core/formula/program.hpp"
#include "kernels/formulas/listed_points.hpp"

namespace overwave {

/// A point at which a formula is wanted, and the one that is tried if it is not finite there.
struct ListedPoint {
  VariableValues variables;
  std::optional<VariableValues> stand_in;
};

/// Programs with their points, on the device, for `for_each_value`. Points are numbered through all
/// the groups in turn.
class ListedFormulas {
 public:
  struct Group {
    Program program;
    std::vector<ListedPoint> points;
  };

  ListedFormulas() = default;

  /// `in_chunks` picks the launch for a CPU, which a GPU cannot take.
  explicit ListedFormulas(const std::vector<Group>& groups, bool in_chunks = runs_on_host);

  PointViews views() const {
    return {chunks_.data(), compact_.data(),   chunked_.size() > 0 ? chunked_.data() : nullptr,
            inputs_.data(), stand_ins_.data(), static_cast<int>(chunks_.size())};
  }

 private:
  Array<PointChunk> chunks_;
  Array<Instruction> compact_, chunked_;
  Array<double> inputs_;
  Array<std::int64_t> stand_ins_;
};

}  // namespace overwave
