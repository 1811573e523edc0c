# The libraries that overwave links, but for Kokkos. The installed package reads this file too.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)
# Debian's hipcc comes without OpenMP. Set-up then runs on one thread.
find_package(OpenMP COMPONENTS CXX)
if(NOT TARGET OpenMP::OpenMP_CXX)
  add_library(OpenMP::OpenMP_CXX INTERFACE IMPORTED)
  target_compile_options(OpenMP::OpenMP_CXX INTERFACE -Wno-unknown-pragmas)
endif()
find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(tomlplusplus REQUIRED IMPORTED_TARGET tomlplusplus)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser>=2.3.3)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET uchardet)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(parpack REQUIRED IMPORTED_TARGET parpack)
pkg_check_modules(assimp REQUIRED IMPORTED_TARGET assimp)
pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)
find_package(PNG REQUIRED)
find_package(GIF 5 REQUIRED)

# FindHDF5 asks h5pcc, which fails in a folder whose path has a space. It then searches for the
# files, and would miss Debian's folders.
pkg_check_modules(system_hdf5 QUIET hdf5-mpi)
list(PREPEND CMAKE_SYSTEM_INCLUDE_PATH ${system_hdf5_INCLUDE_DIRS})
list(PREPEND CMAKE_SYSTEM_LIBRARY_PATH ${system_hdf5_LIBRARY_DIRS})
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} was built without MPI. "
    "Set HDF5_ROOT to a parallel one.")
endif()
