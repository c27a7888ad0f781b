readonce_library(models
  SOURCES
    fields/autonormal.cc
    graphs/graph.cc
    graphs/spanning_tree.cc
    lattices/height_function.cc
    lattices/height_sweep.cc
    points/area_interaction.cc
    points/births_and_deaths.cc
    points/cell_grid.cc
    points/gibbs_process.cc
    points/interaction.cc
    points/locally_stable.cc
    points/strauss.cc
    points/sweep.cc
    points/swept_points.cc
    regions/poisson_process.cc
    regions/polygon.cc
    regions/region.cc
    spins/free_spins.cc
    spins/grid_ising.cc
    spins/heat_bath.cc
    spins/heat_bath_sweep.cc
    spins/packed_grid.cc
    spins/random_cluster.cc
  USES readonce::cftp hwy::hwy)
target_compile_options(readonce_models PRIVATE $<$<CONFIG:Release>:-O3>)
# These include themselves once for each vector target.
set_source_files_properties(lattices/height_sweep.cc points/sweep.cc spins/heat_bath_sweep.cc
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The targets are AVX-512, AVX2 and portable code. Others would only slow the build.
target_compile_definitions(readonce_models PUBLIC "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)")
