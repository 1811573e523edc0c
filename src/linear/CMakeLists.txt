overwave_layer(factors SOURCES lu_factors.cpp PUBLIC overwave_operators PRIVATE Eigen3::Eigen)
overwave_layer(linear SOURCES direct_solver.cpp gmres.cpp sparse_matrix.cpp
  PUBLIC overwave_factors overwave_parallel Kokkos::kokkos
  PRIVATE Kokkos::kokkoskernels)
