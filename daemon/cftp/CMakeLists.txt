readonce_library(cftp SOURCES pilot.cc USES readonce::entropy)
