overwave_layer(factors
  SOURCES coarsening.cpp incomplete_factors.cpp lu_factors.cpp shared_rows.cpp
  PUBLIC overwave_parallel
  PRIVATE Eigen3::Eigen)
overwave_layer(linear
  SOURCES conjugate_gradients.cpp direct_solver.cpp gmres.cpp incomplete_inverse.cpp krylov.cpp
    multigrid.cpp shared_matrix.cpp sparse_matrix.cpp
  PUBLIC overwave_factors Kokkos::kokkos
  PRIVATE Kokkos::kokkoskernels)
# A CUDA build has no OpenMP threads, but its host compiler still sees the loops for a CPU.
target_compile_options(overwave_linear PUBLIC $<$<CXX_COMPILER_ID:GNU>:-fopenmp-simd>)
