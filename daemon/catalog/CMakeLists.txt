readonce_library(catalog
  SOURCES catalog.cc cftp_sampler.cc parameters.cc point_entries.cc spin_entries.cc
  USES readonce::models readonce::messages)
