overwave_sources(sources)
find_package(Threads REQUIRED)
add_executable(overwave ${sources})
target_link_libraries(overwave PRIVATE overwave_commands overwave_plot CLI11::CLI11 Threads::Threads)
overwave_share_headers(overwave FALSE)
# Parsing a few words gains nothing from optimisation, which is most of CLI11's compile time.
set_property(SOURCE arguments.cpp PROPERTY COMPILE_OPTIONS -O0)
