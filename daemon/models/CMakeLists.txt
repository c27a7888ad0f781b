readonce_library(models
  SOURCES
    elimination/fill_pattern.cc
    elimination/site_order.cc
    elimination/site_tables.cc
    elimination/star_mesh.cc
    fields/autonormal.cc
    fields/factored_field.cc
    graphs/direct_tree.cc
    graphs/spanning_tree.cc
    lattices/board.cc
    lattices/direct_permutation.cc
    lattices/domino_heights.cc
    lattices/domino_shuffling.cc
    lattices/height_function.cc
    lattices/height_sweep.cc
    orders/adjacent_swaps.cc
    orders/ideal_tables.cc
    orders/partial_order.cc
    points/area_interaction.cc
    points/births_and_deaths.cc
    points/cascade/cascade_chain.cc
    points/cascade/cascade_rule.cc
    points/cascade/cells.cc
    points/cascade/clustered_process.cc
    points/cascade/compound_law.cc
    points/cascade/star_bounds.cc
    points/cascade/star_chain.cc
    points/given_points.cc
    points/conflict.cc
    points/count_weights.cc
    points/lattice.cc
    points/locally_stable.cc
    points/logic.cc
    points/marking.cc
    points/factor_table.cc
    points/pair_interaction.cc
    points/pattern.cc
    points/pattern_statistics.cc
    points/point_process.cc
    points/recycler/forecast.cc
    points/recycler/layout.cc
    points/recycler/recycler.cc
    points/saturation.cc
    points/stratified_points.cc
    points/stitch/close_pairs.cc
    points/stitch/forecast.cc
    points/stitch/leaf_law.cc
    points/stitch/leaf_pool.cc
    points/stitch/levels.cc
    points/stitch/neighbour_counts.cc
    points/stitch/pieces.cc
    points/stitch/stitch.cc
    points/sweep/band_points.cc
    points/sweep/bands.cc
    points/sweep/forecast.cc
    points/sweep/geometry.cc
    points/sweep/judge.cc
    points/sweep/proposals.cc
    points/sweep/sweep_chain.cc
    points/sweep/sweep_rule.cc
    points/sweep/verdicts.cc
    points/thinning.cc
    points/triplets.cc
    regions/packing.cc
    regions/poisson_process.cc
    regions/region.cc
    regions/weight_range.cc
    spins/free_spins.cc
    spins/grid_ising.cc
    spins/grid_loops.cc
    spins/heat_bath.cc
    spins/heat_bath_sweep.cc
    spins/ordered_spins.cc
    spins/packed_grid.cc
    spins/random_cluster.cc
    spins/set_heat_bath.cc
    spins/signed_clusters.cc
  USES readonce::cftp readonce::shapes hwy::hwy absl::flat_hash_map absl::flat_hash_set absl::inlined_vector)
target_link_libraries(readonce_models PRIVATE Eigen3::Eigen)
# Its vector code would round differently from one machine to another.
target_compile_definitions(readonce_models PRIVATE EIGEN_DONT_VECTORIZE EIGEN_MPL2_ONLY)
target_compile_options(readonce_models PRIVATE $<$<CONFIG:Release>:-O3>)
# These include themselves once for each vector target.
set(point_kernels points/cascade/star_bounds.cc points/recycler/recycler.cc points/stitch/leaf_pool.cc
  points/stitch/stitch.cc points/sweep/geometry.cc points/sweep/verdicts.cc)
set_source_files_properties(${point_kernels} lattices/height_sweep.cc spins/heat_bath_sweep.cc
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Packing their scalars into vectors only slows them.
set_source_files_properties(${point_kernels} PROPERTIES COMPILE_OPTIONS -fno-tree-slp-vectorize)
# The targets are AVX-512, AVX2 and portable code. Others would only slow the build.
target_compile_definitions(readonce_models PUBLIC "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)")
