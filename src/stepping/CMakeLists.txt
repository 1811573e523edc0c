overwave_layer(planning
  SOURCES cost_model.cpp damping.cpp implicit_rows.cpp memory_check.cpp problem.cpp regions.cpp
    step_plan.cpp
  PUBLIC overwave_parallel)
overwave_layer(stepping
  SOURCES bulk_advance.cpp closure.cpp device_grid.cpp implicit_solve.cpp initial_data.cpp monitor.cpp
    predictor.cpp stepper.cpp upwinding.cpp wall_data.cpp
  PUBLIC overwave_planning
  PRIVATE overwave_linear OpenMP::OpenMP_CXX)
