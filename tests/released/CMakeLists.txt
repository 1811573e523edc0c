# Each folder with a release.toml holds the files of one release. See README.md.
file(GLOB plans CONFIGURE_DEPENDS */release.toml)
foreach(plan ${plans})
  get_filename_component(folder "${plan}" DIRECTORY)
  get_filename_component(commit "${folder}" NAME)

  # scripts/test supplies h5py.
  foreach(part Results Commands)
    add_test(NAME Released.${commit}.${part}StillWork
      COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/check.py" "${folder}"
        $<TARGET_FILE:overwave> "${MPIEXEC_EXECUTABLE}" ${part})
    set_tests_properties(Released.${commit}.${part}StillWork PROPERTIES SKIP_RETURN_CODE 77)
  endforeach()

  file(GLOB programs CONFIGURE_DEPENDS "${folder}/programs/*")
  add_test(NAME Released.${commit}.ProgramsStillBuildAndRun
    COMMAND "${PROJECT_SOURCE_DIR}/tests/installed/check-install" "${PROJECT_BINARY_DIR}"
      ${programs})
  # Every install rewrites the build folder's install_manifest.txt.
  set_tests_properties(Released.${commit}.ProgramsStillBuildAndRun PROPERTIES
    ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}"
    RESOURCE_LOCK install)
endforeach()
