# overwave_layer(NAME [PUBLIC libs...] [PRIVATE libs...] [SOURCES files...])
# A static library overwave_NAME, by default of every source in and below the current folder.
function(overwave_layer name)
  cmake_parse_arguments(arg "" "" "PUBLIC;PRIVATE;SOURCES" ${ARGN})
  if(NOT arg_SOURCES)
    file(GLOB_RECURSE arg_SOURCES CONFIGURE_DEPENDS *.cpp)
  endif()
  add_library(overwave_${name} STATIC ${arg_SOURCES})
  target_link_libraries(overwave_${name}
    PUBLIC overwave_options fmt::fmt ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()

# overwave_tests(NAME libs...)
# A GoogleTest program NAME_tests of every source in and below the current folder.
function(overwave_tests name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gmock GTest::gtest)
  target_compile_definitions(${name}_tests PRIVATE OVERWAVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()
