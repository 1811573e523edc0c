#pragma once

#include <optional>

#include "kernels/interpolate.hpp"
#include "kernels/wall_data.hpp"
#include "linear/device_exchange.hpp"
#include "linear/device_rows.hpp"
#include "parallel/closure_plan.hpp"
#include "stepping/device_grid.hpp"

namespace overwave {

/// What the closures of one stepper share while they are set up.
struct ClosureWorkshop {
  const DeviceGrid& grid;
  const Communicator& world;
  SpareWork spare_work;  ///< for a rank that waits for messages
  DataPoints data_points;
  int slots = 0;  ///< the length of a field that serves them all
};

/// Fills the wanted halo, interpolation, wall and ghost slots of a field from its advanced points
/// and the wall data. All ranks take part.
class Closure {
 public:
  Closure(ClosureWorkshop& workshop, const Region& wanted);

  /// The advanced points that it reads for other ranks, and in all, the wanted ones included.
  const Region& sent_sources() const { return sent_sources_; }
  const Region& sources() const { return sources_; }

  /// Of the tables that one use reads.
  std::size_t table_bytes() const;

  /// Sets the data and sends the messages. Only `sent_sources` need be ready.
  void start(const AnyField& u, const DataLevels& data);
  /// Does the local work while the messages travel, then the rest.
  void finish(const AnyField& u);

  void apply(const AnyField& u, const DataLevels& data) {
    start(u, data);
    finish(u);
  }

 private:
  struct Rows {
    Rows() = default;
    Rows(const char* name, const TargetedRows& host);
    void apply(const AnyField& u) const;

    const char* label = "";
    DeviceRows rows;
    Array<int> targets;
  };

  struct Gathers {
    Gathers() = default;
    Gathers(const Transfers& host, const OversetGrid& overset);
    void apply(const OversetGrid& overset, const AnyField& u) const;

    Array<DonorBlock> blocks;
    Array<double> offsets;
    Rows rows;
  };

  const OversetGrid& overset_;
  Region sent_sources_, sources_;
  Array<DataSlot> data_;
  Gathers outgoing_, local_;
  Rows sums_, ghosts_;
  std::optional<DeviceExchange> exchange_;
  int first_sent_ = 0, first_received_ = 0;
};

}  // namespace overwave
