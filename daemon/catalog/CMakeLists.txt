readonce_library(catalog
  SOURCES
    catalog.cc
    cftp_sampler.cc
    choices.cc
    graph_entries.cc
    inputs.cc
    ising_entry.cc
    lattice_entries.cc
    markov_entry.cc
    parameters.cc
    point_entries.cc
    window_input.cc
    with_count.cc
  USES readonce::models readonce::messages)
