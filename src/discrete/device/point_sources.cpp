#include <algorithm>
#include <cmath>
#include <vector>

#include "discrete/device/step_term.hpp"
#include "discrete/sources/source_weights.hpp"
#include "kernels/forcing.hpp"
#include "kernels/upload.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

struct SlotWeight {
  int slot, column;
  double value;
};

void place(const Subdomain& local, const std::vector<SourceWeight>& weights, int source,
           std::vector<SlotWeight>& placed) {
  for (const SourceWeight& weight : weights) {
    const StoredPatch* patch =
        local.layout.find(local.discrete.partition.owner(weight.grid, weight.node));
    if (patch == nullptr ||
        !local.advanced.sets[patch - local.layout.patches().data()].contains(weight.node)) {
      continue;
    }
    placed.push_back({patch->slot(weight.node), signal_parts * source + weight.part, weight.value});
  }
}

/// One row a slot, so that no two threads add to the same one.
TargetedRows rows_by_slot(std::vector<SlotWeight> weights) {
  std::stable_sort(weights.begin(), weights.end(),
                   [](const SlotWeight& a, const SlotWeight& b) { return a.slot < b.slot; });
  TargetedRows rows;
  for (std::size_t n = 0; n < weights.size(); ++n) {
    rows.add(weights[n].column, weights[n].value);
    if (n + 1 == weights.size() || weights[n + 1].slot != weights[n].slot)
      rows.end_row(weights[n].slot);
  }
  return rows;
}

/// All the point sources, as sparse rows that multiply a table of their signals. The table is
/// filled on the host for many steps at once. Nothing here communicates.
class PointSources final : public StepTerm {
 public:
  explicit PointSources(const DeviceGrid& grid)
      : grid_(grid),
        sources_(grid.discrete.problem.excitation->sources),
        columns_(signal_parts * sources_.size()),
        length_(std::clamp<std::int64_t>(
            static_cast<std::int64_t>((std::size_t{1} << 20) / columns_), 16, 256)),
        table_(uninitialised<double>("overwave::signals", columns_ * length_)),
        host_(table_.size()),
        signal_(length_ + 4) {
    const PointFinder finder(grid_.discrete.overset);
    std::vector<SlotWeight> in_step, after;
    for (int source = 0; source < static_cast<int>(sources_.size()); ++source) {
      const SourceWeights weights = source_weights(grid, finder, sources_[source]);
      place(grid, weights.right_side, source, in_step);
      place(grid, weights.after_upwinding, source, after);
    }
    SlotSet forced(grid.layout.size());
    for (const SlotWeight& weight : in_step) {
      forced.add(weight.slot);
    }
    const auto on_device = [](const TargetedRows& rows) {
      return Rows{{"overwave::source_rows", rows}, upload("overwave::source_slots", rows.targets)};
    };
    points_ = grid.marked(forced);
    right_side_ = on_device(rows_by_slot(std::move(in_step)));
    after_upwinding_ = on_device(rows_by_slot(std::move(after)));
  }

  const Region& points() const override { return points_; }

  /// Throws InputError, on every rank, for a signal that is not finite.
  void prepare(const TimeLevels& u, const WallData* /*data*/) override {
    row_ = u.step % length_;
    if (u.step - row_ != first_) tabulate(u.step - row_);
  }

  void subtract_from(const AnyField& previous) const override { add(right_side_, -1, previous); }
  void add_after_upwinding(const AnyField& next) const override { add(after_upwinding_, 1, next); }

 private:
  struct Rows {
    DeviceRows rows;
    Array<int> targets;
  };

  void add(const Rows& rows, double scale, const AnyField& result) const {
    with_values(result, [&](auto values) {
      add_sources(grid_.space, rows.rows.views(), rows.targets, scale,
                  slice(table_, row_ * columns_, columns_), values);
    });
  }

  /// Fills `signal_` from a step on. A transducer takes the derivative.
  void sample(const PointSource& source, std::int64_t first) {
    const Discretisation& discrete = grid_.discrete;
    const double step = discrete.plan.scheme.data_step;
    const HelmholtzSpec* harmonic = harmonic_settings(discrete.problem);
    const auto value = [&](double time) {
      return checked_value(*source.signal.function, time, discrete.problem.time.end);
    };
    SignalWindow window{};
    constexpr std::int64_t reach = window.size() / 2;
    const bool differenced = source.sheet && harmonic == nullptr;
    for (std::int64_t n = differenced ? -2 * reach : 0; n < length_ + 4; ++n) {
      const double time = static_cast<double>(first + n + (differenced ? reach : 0)) * step;
      if (!differenced) {
        signal_[n] =
            source.sheet ? harmonic->omega * value(time + harmonic->period() / 4) : value(time);
        continue;
      }
      std::rotate(window.begin(), window.begin() + 1, window.end());
      window.back() = time < 0 ? 0 : source.rise(time) * value(time);
      if (n >= 0) signal_[n] = rate_in(window, step);
    }
  }

  void tabulate(std::int64_t first) {
    for (std::size_t source = 0; source < sources_.size(); ++source) {
      sample(sources_[source], first - 2);
      for (std::int64_t n = 0; n < length_; ++n) {
        const bool starts = first + n == 0;
        const double* before = &signal_[n + 1];
        const ThreeLevels second = second_weights(false);
        double* row = &host_[n * columns_ + signal_parts * source];
        row[signal_value] = weighted(value_weights(starts), before);
        row[signal_second] = weighted(second_weights(starts), before);
        // The first step is not upwinded.
        row[value_change] = starts ? 0 : before[2] - before[0];
        row[second_change] =
            starts ? 0 : weighted(second, before + 1) - weighted(second, before - 1);
      }
    }
    upload_behind(grid_.space, host_, table_);
    first_ = first;
  }

  const DeviceGrid& grid_;
  const std::vector<PointSource>& sources_;
  std::size_t columns_;
  std::int64_t length_;  ///< of the table, in steps
  Region points_;
  Rows right_side_, after_upwinding_;
  Array<double> table_;
  std::vector<double> host_, signal_;
  std::int64_t first_ = -1, row_ = 0;
};

}  // namespace

std::unique_ptr<StepTerm> point_sources(const DeviceGrid& grid) {
  return std::make_unique<PointSources>(grid);
}

}  // namespace overwave
