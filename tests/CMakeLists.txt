find_package(GTest CONFIG REQUIRED)
find_package(rapidcheck CONFIG REQUIRED)
# The Python that stands beside the compiler has that distribution's grpcio, NumPy and pytest.
cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH tools)
find_program(READONCE_PYTHON python3 HINTS ${tools} /usr/bin REQUIRED)

# The tests' own code needs little speed, and this halves its compile time.
add_compile_options($<$<CONFIG:Release>:-O1>)

readonce_library(test_support
  SOURCES support/draw.cc support/statistics.cc
  USES readonce::catalog GTest::gmock)

# readonce_test(NAME LIBRARY...) builds NAME/*.cc into one program.
function(readonce_test name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*_test.cc)
  add_executable(${name}_test ${sources})
  target_link_libraries(${name}_test PRIVATE readonce::test_support GTest::gmock_main ${ARGN})
  set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 FAIL_REGULAR_EXPRESSION "\\[  SKIPPED \\]")
endfunction()

readonce_test(entropy rapidcheck)
target_compile_definitions(entropy_test PRIVATE READONCE_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/entropy/data")
set_tests_properties(entropy PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
readonce_test(cftp)
readonce_test(models)
readonce_test(catalog)
readonce_test(workers readonce::core)
readonce_test(library readonce::core)
readonce_test(exactness)
set_tests_properties(exactness PROPERTIES COST 100)  # The longest, so it starts first.

add_subdirectory(bench)

file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
foreach(path IN LISTS system_tests)
  get_filename_component(name ${path} NAME_WE)
  string(REPLACE "test_" "system_" name ${name})
  add_test(NAME ${name} COMMAND ${READONCE_PYTHON} -B -m pytest -q -p no:cacheprovider ${path})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT
    "READONCE_BUILD=${PROJECT_BINARY_DIR};READONCE_SANITIZE=${READONCE_SANITIZE}")
endforeach()
