// HDF5 must close before MPI does, and must never close once a write has failed: it would free
// the broken file a second time, and crash.
#pragma once

namespace overwave {

/// Takes the closing of HDF5 into our hands, unless the caller has already opened it. Call it
/// before MPI starts: if HDF5 finds MPI running, it closes inside MPI_Finalize whatever has failed.
bool adopt_hdf5();

/// Closes HDF5 and any files that are still open, unless it has been abandoned.
void close_hdf5();

/// Records that HDF5 holds a file which cannot be closed.
void abandon_hdf5();

}  // namespace overwave
