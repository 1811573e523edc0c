# CTest reads this before it runs anything, so every test inherits these unless the caller set them.
function(default_environment name value)
  if(NOT DEFINED ENV{${name}})
    set(ENV{${name}} "${value}")
  endif()
endfunction()

# Containers run as root, and tests start more ranks than a small machine has cores.
default_environment(OMPI_ALLOW_RUN_AS_ROOT 1)
default_environment(OMPI_ALLOW_RUN_AS_ROOT_CONFIRM 1)
default_environment(OMPI_MCA_rmaps_base_oversubscribe 1)
default_environment(PRTE_MCA_rmaps_default_mapping_policy :oversubscribe)
default_environment(OMPI_MCA_hwloc_base_binding_policy none)
default_environment(OMPI_MCA_mpi_yield_when_idle 1)

# Tests stay on one node: starting a daemon and probing for networks is most of MPI_Init's time.
default_environment(OMPI_MCA_ess_singleton_isolated 1)
default_environment(OMPI_MCA_pml ob1)
default_environment(OMPI_MCA_btl self,vader)
default_environment(OMPI_MCA_btl_vader_single_copy_mechanism none)

# Two threads expose races. They must sleep rather than spin, as tests run side by side.
default_environment(OMP_NUM_THREADS 2)
default_environment(OMP_PROC_BIND false)
default_environment(OMP_WAIT_POLICY passive)

# Open MPI and Fontconfig keep memory until exit, from modules that are unloaded by then.
default_environment(ASAN_OPTIONS detect_leaks=0)
default_environment(UBSAN_OPTIONS print_stacktrace=1)
