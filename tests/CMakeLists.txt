find_package(GTest REQUIRED)
include(GoogleTest)

# For suites that need MPI and Kokkos running.
add_library(overwave_test_main STATIC main.cpp)
target_link_libraries(overwave_test_main PUBLIC overwave_library GTest::gtest)

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder "${suite}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
