// The pictures of a run that is spread over ranks. Collective.
#pragma once

#include <string>

#include "case/spec.hpp"
#include "io/files/disk_file.hpp"
#include "io/named_fields.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// The case's title, or else its name.
std::string picture_title(const CaseSpec& spec);

/// A medium that varies is drawn beside it, as medium.png.
void write_grid_picture(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                        const Communicator& world);

/// A sheet with a picture for each label. field_of(n) is called on every rank before picture n.
void write_field_pictures(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                          const std::vector<std::string>& labels, const FieldList& field_of,
                          bool is_signed, const Communicator& world);

/// Without a `label`, the colour bar names the time.
void write_field_picture(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                         const Stepper& stepper, const Communicator& world,
                         const std::string& label = "");

}  // namespace overwave
