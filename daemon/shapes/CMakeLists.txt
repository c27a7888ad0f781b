# Graphs, boxes and polygons: data structures that models, readers and pictures all use.
readonce_library(shapes SOURCES graph.cc polygon.cc)
target_compile_options(readonce_shapes PRIVATE $<$<CONFIG:Release>:-O3>)
