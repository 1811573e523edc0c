overwave_layer(planning
  SOURCES coefficient_columns.cpp cost_model.cpp damping.cpp drive_plan.cpp eliminator.cpp forced_walls.cpp
    implicit_rows.cpp krylov_unknowns.cpp layer_taper.cpp line_weights.cpp memory_check.cpp
    overlap_source.cpp problem.cpp regions.cpp second_order_factor.cpp signal_resolution.cpp
    source_weights.cpp step_plan.cpp time_scheme.cpp viscosity.cpp
  PUBLIC overwave_parallel overwave_factors
  PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX)
overwave_layer(stepping
  SOURCES bulk_advance.cpp closure.cpp device_grid.cpp device_medium.cpp double_copy.cpp
    field_sums.cpp implicit_solve.cpp initial_data.cpp krylov_blocks.cpp layer_damping.cpp
    medium_advance.cpp monitor.cpp point_sampler.cpp point_sources.cpp predictor.cpp stepper.cpp
    upwind_operator.cpp upwinding.cpp volume_forcing.cpp wall_data.cpp
    harmonic_field.cpp waveholtz.cpp
  PUBLIC overwave_planning
  PRIVATE overwave_linear OpenMP::OpenMP_CXX)
