overwave_layer(planning
  SOURCES cost_model.cpp damping.cpp eliminator.cpp implicit_rows.cpp krylov_unknowns.cpp
    layer_taper.cpp line_weights.cpp memory_check.cpp problem.cpp regions.cpp second_order_factor.cpp step_plan.cpp
  PUBLIC overwave_parallel overwave_factors
  PRIVATE OpenMP::OpenMP_CXX)
overwave_layer(stepping
  SOURCES bulk_advance.cpp closure.cpp device_grid.cpp double_copy.cpp field_sums.cpp
    implicit_solve.cpp initial_data.cpp
    krylov_blocks.cpp monitor.cpp predictor.cpp stepper.cpp upwinding.cpp wall_data.cpp
    device_medium.cpp layer_damping.cpp medium_advance.cpp
  PUBLIC overwave_planning
  PRIVATE overwave_linear OpenMP::OpenMP_CXX)
