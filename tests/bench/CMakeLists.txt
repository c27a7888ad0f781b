# Built by tests/bench/run and by CI, which install what they need.
find_package(benchmark CONFIG QUIET)
pkg_check_modules(igraph QUIET IMPORTED_TARGET igraph)
if(NOT benchmark_FOUND OR NOT igraph_FOUND)
  return()
endif()

# The peers deserve the best that the compiler can do.
add_compile_options($<$<CONFIG:Release>:-O3>)
add_custom_target(bench)
foreach(name forecasts health kernels overhead paper peers)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${name}.cc)
  target_link_libraries(bench_${name} PRIVATE readonce::core benchmark::benchmark PkgConfig::igraph)
  set_target_properties(bench_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(bench bench_${name})
endforeach()
