# What both programs use: the log, signals, and the flags that choose a source.
readonce_library(program SOURCES log.cc text_file.cc USES readonce::core)
