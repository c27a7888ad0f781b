file(GLOB entries CONFIGURE_DEPENDS entries/*.cc)
# g++ 16 suspects a pointer in Protobuf's RepeatedField that is only read once it is set.
add_compile_options($<$<AND:$<CXX_COMPILER_ID:GNU>,$<VERSION_GREATER_EQUAL:$<CXX_COMPILER_VERSION>,16>>:-Wno-maybe-uninitialized>)
readonce_library(catalog
  SOURCES
    catalog.cc
    choices.cc
    elimination.cc
    forms/axis_names.cc
    forms/edge_columns.cc
    forms/names.cc
    forms/numbering.cc
    forms/plain_graph.cc
    forms/plain_matrix.cc
    forms/plain_model.cc
    forms/plain_raster.cc
    inputs.cc
    ising_input.cc
    lane.cc
    layouts.cc
    method.cc
    parameters.cc
    points/clip.cc
    points/count_search.cc
    points/given_input.cc
    points/point_advice.cc
    points/point_choice.cc
    points/point_input.cc
    points/point_layout.cc
    points/point_methods.cc
    points/point_recipe.cc
    points/stitch_planner.cc
    points/window_input.cc
    points/with_count.cc
    suggestion.cc
    tables.cc
    ${entries}
  USES readonce::models readonce::messages absl::cord PkgConfig::utf8proc)
