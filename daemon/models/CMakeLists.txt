readonce_library(models
  SOURCES
    points/cell_grid.cc
    points/generation.cc
    points/strauss.cc
    points/sweep.cc
    spins/grid_ising.cc
    spins/heat_bath.cc
    spins/packed_grid.cc
  USES readonce::cftp hwy::hwy)
target_compile_options(readonce_models PRIVATE $<$<CONFIG:Release>:-O3>)
# These include themselves once for each vector target.
set_source_files_properties(points/sweep.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# SSE4 is the oldest vector target worth its compile time.
target_compile_definitions(readonce_models PUBLIC HWY_DISABLED_TARGETS=HWY_SSSE3)
