overwave_layer(geometry PUBLIC overwave_case PRIVATE Eigen3::Eigen nanoflann::nanoflann OpenMP::OpenMP_CXX)
