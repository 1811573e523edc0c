#pragma once

#include "io/grid_file.hpp"
#include "io/slabs.hpp"

namespace overwave {

/// The values of some field on a slab of this rank, axis 0 fastest.
using SlabValues = std::function<std::vector<double>(const Slab&)>;

/// A list of fields, each of which is made ready when it is asked for.
using FieldList = std::function<SlabValues(std::size_t)>;

/// Every field of this list is the stepper's current level, as `result_values` gives it.
inline FieldList current_field(const Discretisation& discrete, const Stepper& stepper) {
  return [&](std::size_t) -> SlabValues {
    return [&](const Slab& slab) { return result_values(discrete, stepper, slab); };
  };
}

/// Adds an array of each name beside the mask of every grid, in a file that `write_grid_file`
/// began. field(n) is called on every rank before array n is written. Collective.
void add_named_fields(const Path& path, const std::vector<std::string>& names,
                      const FieldList& field, const Discretisation& discrete,
                      const Communicator& world);

/// A new file of the grids and such arrays, with an XDMF file beside it. `label` adds its
/// attributes.
void write_fields_file(const Path& path, const std::vector<std::string>& names,
                       const FieldList& field, const std::function<void(const Hdf5File&)>& label,
                       const CaseSpec& spec, const Discretisation& discrete,
                       const Communicator& world);

}  // namespace overwave
