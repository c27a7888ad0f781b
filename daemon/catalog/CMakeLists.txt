file(GLOB entries CONFIGURE_DEPENDS entries/*.cc)
readonce_library(catalog
  SOURCES
    catalog.cc
    choices.cc
    elimination.cc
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
    tables.cc
    ${entries}
  USES readonce::models readonce::messages absl::cord)
