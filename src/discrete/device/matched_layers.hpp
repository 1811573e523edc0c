#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "discrete/device/step_term.hpp"
#include "kernels/layers/line_groups.hpp"
#include "kernels/layers/stretched_line.hpp"

namespace overwave {

/// The perfectly matched layers of this rank's boxes, as a term of the step. It takes one launch
/// for each axis that has any, and sends no message.
class MatchedLayers final : public StepTerm {
 public:
  /// One of the numbers that each line remembers for each cell, in one layer of a grid.
  struct Memory {
    std::string name;
    int grid, face;
    IndexBox nodes;  ///< the inner node of each cell
    int part;        ///< 2 * use, and 1 more for G
  };

  explicit MatchedLayers(const DeviceGrid& grid);

  const Region& points() const override { return points_; }
  void prepare(const TimeLevels& u, const WallData* /*data*/) override { current_ = u.current; }

  /// It advances the memories too.
  void subtract_from(const AnyField& previous) const override;

  /// Sets the memories to those of a wave that has these levels, and whose phase moves by theta in
  /// a step. That is for WaveHoltz, so the levels are doubles and the scheme has no term in L L.
  void recall(const TimeLevels& u, double theta);

  /// Those of all grids, in the same order on every rank.
  std::vector<Memory> memories() const;

  /// These copy a part of a memory that lies in one patch to and from the host, axis 0 fastest.
  void read(const Memory& memory, int patch, const IndexBox& box, double* values) const;
  void write(const Memory& memory, int patch, const IndexBox& box, const double* values) const;

 private:
  /// What the host keeps of a `LayerSide`.
  struct Side {
    int patch, face;
    IndexBox nodes;
    double cells_a_step;
    int overhang = 0;                    ///< the lanes of the first group that lie before the side
    std::vector<std::int64_t> memories;  ///< of its groups, by `across` and then `beside`
  };

  void add_sides(std::size_t patch, std::vector<LayerSide>& sides, int& edge_slots);
  std::int64_t add_groups(int axis, const std::vector<LayerSide>& sides, std::int64_t memory);
  void set_factors();
  std::vector<std::int64_t> slots_of(const Memory& memory, int patch, const IndexBox& box) const;

  /// Those of every side's cells, for a step or, with theta, for a harmonic wave.
  template <class Number>
  Array<CellFactors<Number>> factors(double theta = 0) const;

  /// Calls run(order, along_rows, arrays, calls) for each axis that has layers, the highest first.
  template <class Real, class Run>
  void for_each_axis(const Run& run) const;

  const DeviceGrid& grid_;
  int group_;  ///< the lines of one
  Region points_;
  std::vector<Side> on_host_;
  Array<LayerSide> sides_;
  std::array<Array<LineGroup>, 3> groups_;
  Array<CellFactors<double>> doubles_;
  Array<CellFactors<float>> floats_;
  Array<CellFactors<Pair<double>>> harmonic_;
  double theta_ = 0;  ///< that `harmonic_` is for
  AnyField memories_, edges_, current_;
};

/// The nodes of matched layers' far ends and beyond. They stay zero, and nothing need fill them.
Region beyond_matched_layers(const Subdomain& local);

}  // namespace overwave
