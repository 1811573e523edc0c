overwave_layer(bench_kernels
  SOURCES closure_benchmarks.cpp kernel_benchmarks.cpp scenes.cpp timing.cpp
  PUBLIC overwave_stepping
  PRIVATE overwave_linear)
overwave_layer(bench
  SOURCES bench.cpp bench_file.cpp bench_plot.cpp step_benchmarks.cpp
  PUBLIC overwave_library
  PRIVATE overwave_bench_kernels nlohmann_json::nlohmann_json PkgConfig::cairo)
