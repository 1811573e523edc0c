# CPack reads this before it packs anything.
if(CPACK_OVERWAVE_NATIVE)
  message(FATAL_ERROR "This build uses the instruction set of this machine, so a package of it "
    "would crash on older ones. Run scripts/package, or configure with -DOVERWAVE_NATIVE=OFF.")
endif()
