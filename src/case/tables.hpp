// The readers of the tables of a case. Each fills its part of the CaseSpec, and may use what those
// that parse_case calls before it have filled.
#pragma once

#include <string>

#include "case/entry.hpp"
#include "case/spec.hpp"
#include "overwave/user_mapping.hpp"
#include "physics/excitation.hpp"

namespace overwave {

/// `table` evaluates expressions over `parameters`, which this fills as it goes.
void read_parameters(const Entry& table, Parameters& parameters);

void read_scheme(const Entry& table, CaseSpec& spec);
void read_time(const Entry& table, CaseSpec& spec);
void read_solver(const Entry& table, CaseSpec& spec);
void read_output(const Entry& table, CaseSpec& spec);

/// All of each [[grid]] but its walls, and the dimension.
void read_grids(const Entry& list, const UserMappings& mappings, CaseSpec& spec);

/// The tables of a list such as [[grid]], each called KIND.NAME in messages.
std::vector<Entry> named_tables(const Entry& list, const std::string& kind);

/// The offsets of a grid's or a body's `copies`.
std::vector<Vec3> read_copies(const Entry& copies, int dimension);

struct BodySpec;  // geometry/bodies/body.hpp

/// The [[body]] tables, and one's `boundary`. `boundaries` are the [boundary.NAME] tables.
void read_bodies(const Entry& list, const Entry& boundaries, CaseSpec& spec);
void read_body_walls(const Entry& boundaries, const Entry& boundary, CaseSpec& spec,
                     BodySpec& body);

/// Where a shape may come from, besides its table.
struct ShapeSources {
  const std::string& case_file;  ///< anchors file names
  const UserMappings& mappings;
};

/// Fills `shape` from a [[grid]] table and returns its dimension, or 0 if only its file can tell.
/// `common` are the keys that every grid takes.
int read_shape(const Entry& table, const Names& common, const ShapeSources& sources,
               GridSpec& grid);

/// The speed, density and attenuation of [domain].
void read_medium(const Entry& table, CaseSpec& spec);
/// A table of samples, which are `positive` or else not negative.
FunctionPtr read_samples(const Entry& table, bool positive, const CaseSpec& spec);
void read_exact(const Entry& table, CaseSpec& spec);
void read_initial(const Entry& table, CaseSpec& spec);

/// The [boundary.NAME] tables, and each grid's `boundary`.
void read_walls(const Entry& boundaries, const Entry& grids, CaseSpec& spec);

/// A distance over which a resolved solution changes little: where numerical derivatives start.
inline double resolved_length(const CaseSpec& spec) { return spec.domain.spacing.value_or(0.05); }

void read_helmholtz(const Entry& table, const Entry& time, CaseSpec& spec);

/// [forcing] and [[source]].
void read_excitation(const Entry& forcing, const Entry& sources, CaseSpec& spec);

void read_incident(const Entry& table, CaseSpec& spec);
void read_receivers(const Entry& list, CaseSpec& spec);

/// Adds the keys that `read_signal` reads.
Names with_signal_keys(Names keys);
Signal read_signal(const Entry& table, const CaseSpec& spec);

/// Of unit length. A missing one is the x axis.
Vec3 read_direction(const Entry& given, int dimension);

}  // namespace overwave
