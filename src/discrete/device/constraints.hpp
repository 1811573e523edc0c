#pragma once

#include <optional>

#include "discrete/device/device_grid.hpp"
#include "discrete/walls/constraint_plan.hpp"
#include "kernels/interpolate.hpp"
#include "kernels/sparse_rows.hpp"
#include "kernels/wall_data.hpp"
#include "parallel/device/device_exchange.hpp"

namespace overwave {

/// What the constraints of one problem share while they are set up.
struct ConstraintBuilder {
  const DeviceGrid& grid;
  const Communicator& world;
  IdleWork idle_work;  ///< for a rank that waits for messages
  DataPoints data_points;
};

/// Fills the wanted halo, interpolation, wall and ghost slots of a field from its advanced points
/// and the wall data. All ranks take part.
class Constraints {
 public:
  /// Where the field keeps its nodes: as the time levels do, or in a band of just those it needs.
  enum Storage { as_levels, in_band };

  Constraints(ConstraintBuilder& builder, const Region& wanted, Storage storage);

  const Band& band() const { return band_ ? *band_ : grid_.levels; }

  /// A field of zeros to fill. It is longer than the band, by the room for messages and data.
  AnyField make_field(const std::string& label, bool single) const {
    return zero_field(label, slots_, single);
  }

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
    void apply(const Space& space, const AnyField& u) const;

    const char* label = "";
    DeviceRows rows;
    Array<int> targets;
  };

  struct Gathers {
    Gathers() = default;
    Gathers(const Transfers& host, const OversetGrid& overset);
    void apply(const DeviceGrid& grid, const AnyField& u) const;

    Array<DonorBlock> blocks;
    Array<double> offsets;
    Rows rows;
  };

  const DeviceGrid& grid_;
  std::optional<Band> band_;
  Region sent_sources_, sources_;
  Array<DataSlot> data_;
  Gathers outgoing_, local_;
  Rows sums_, ghosts_;
  std::optional<DeviceExchange> exchange_;
  int first_sent_ = 0, first_received_ = 0, slots_ = 0;
};

}  // namespace overwave
