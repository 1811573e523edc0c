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

  void apply(const AnyField& u, const DataLevels& data) {
    set_data(u, data);
    fill(u);
  }

  /// The stages of `apply`. The first is also offered as a task, which may share the launch that
  /// writes the advanced points. That can serve a second field of the same layout too.
  void set_data(const AnyField& u, const DataLevels& data);
  /// The same for a field that has had its data before. It skips the walls whose data is always
  /// zero.
  void renew_data(const AnyField& u, const DataLevels& data);
  template <class Real>
  IndexTask<SetWallData<Real>> data_task(const DataLevels& data, Values<Real> u,
                                         Values<Real> twin = {}) {
    may_hold_data_ = may_hold_data_ || data.places != nullptr;
    return index_task(may_hold_data_ ? data_.size() : 0, SetWallData<Real>{data_, data, u, twin});
  }
  void fill(const AnyField& u) {
    start(u);
    finish(u);
  }

  /// The stages of `fill`. The first sends the messages, and needs only `sent_sources` to be ready.
  /// The second does the local work while they travel, then the rest.
  void start(const AnyField& u);
  void finish(const AnyField& u);

 private:
  struct Rows {
    Rows() = default;
    Rows(const std::string& label, const TargetedRows& host);

    template <class Real>
    IndexTask<SetByRows<Real>> task(Values<Real> u) const {
      return index_task(targets.size(), SetByRows<Real>{rows.views(), targets, u});
    }

    DeviceRows rows;
    Array<int> targets;
  };

  /// Donor blocks that have their nodes along the first `axes`.
  struct Blocks {
    Blocks() = default;
    Blocks(const std::vector<BlockEntry>& entries, int axes);

    template <int Axes, int Width, class Real>
    IndexTask<Interpolation<Axes, Width, Real>> task(Values<Real> u) const {
      return index_task(blocks.size(), Interpolation<Axes, Width, Real>{blocks, offsets, u});
    }

    std::size_t bytes() const {
      return blocks.size() * sizeof(DonorBlock) + offsets.size() * sizeof(double);
    }

    Array<DonorBlock> blocks;
    Array<double> offsets;
  };

  /// What one launch fills.
  struct Gathers {
    Gathers() = default;
    Gathers(const Transfers& host, const TargetedRows& early_ghosts, const OversetGrid& overset);
    void apply(const DeviceGrid& grid, const AnyField& u) const;

    Blocks whole;
    /// In 3D, the points that lie in a plane of their donor grid, and read only that. The patches
    /// of a shell share their radii, and a pipe may share its lengths with its box.
    Blocks planar;
    Rows copies, ghosts;
  };

  const DeviceGrid& grid_;
  std::optional<Band> band_;
  Region sent_sources_, sources_;
  Array<DataSlot> data_;  ///< those that are always zero come last
  std::size_t changing_data_ = 0;
  Gathers outgoing_, local_;
  Rows sums_, ghosts_;
  std::optional<DeviceExchange> exchange_;
  bool may_hold_data_;  ///< the data slots of a band stay zero until they are first given any
  int first_sent_ = 0, first_received_ = 0, slots_ = 0;
};

}  // namespace overwave
