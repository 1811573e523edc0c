add_test(NAME Manual.LinksAndTablesAreSound
  COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/check_manual.py")
