readonce_library(cftp SOURCES gap_watch.cc pilot.cc USES readonce::entropy)
