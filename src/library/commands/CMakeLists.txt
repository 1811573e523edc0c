overwave_layer(commands
  PUBLIC overwave_library
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::cairo OpenMP::OpenMP_CXX)
