find_package(GTest CONFIG REQUIRED)
include(GoogleTest)
find_package(rapidcheck CONFIG REQUIRED)
# The Python that stands beside the compiler has that distribution's grpcio, NumPy and pytest.
cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH tools)
find_program(READONCE_PYTHON python3 HINTS ${tools} /usr/bin REQUIRED)

# The tests' own code needs little speed, and this halves its compile time.
add_compile_options($<$<CONFIG:Release>:-O1>)

# In seconds. It only ends a test that hangs.
set(limit 1800)

readonce_library(test_support
  SOURCES support/draw.cc support/statistics.cc
  USES readonce::catalog GTest::gmock)

# readonce_test(NAME LIBRARY...) builds NAME/*.cc into one program. CTest runs each of its tests
# in a process of its own, as NAME.SUITE.TEST.
function(readonce_test name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*_test.cc)
  add_executable(${name}_test ${sources})
  target_link_libraries(${name}_test PRIVATE readonce::test_support GTest::gmock_main ${ARGN})
  set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  gtest_discover_tests(${name}_test TEST_PREFIX ${name}. NO_PRETTY_VALUES EXTRA_ARGS --gtest_brief=1
    DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 300
    PROPERTIES TIMEOUT ${limit} ENVIRONMENT RC_PARAMS=seed=1)
endfunction()

readonce_test(entropy rapidcheck)
target_compile_definitions(entropy_test PRIVATE READONCE_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/entropy/data")
readonce_test(cftp)
readonce_test(models)
readonce_test(catalog)
readonce_test(workers readonce::core)
readonce_test(library readonce::core)
readonce_test(exactness readonce::core)
set(drawn ${CMAKE_CURRENT_BINARY_DIR}/drawn)  # See exactness/coverage_test.cc.
target_compile_definitions(exactness_test PRIVATE READONCE_DRAWN="${drawn}")
add_custom_command(TARGET exactness_test POST_BUILD COMMAND ${CMAKE_COMMAND} -E rm -rf ${drawn})

add_subdirectory(bench)

file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
foreach(path IN LISTS system_tests)
  get_filename_component(name ${path} NAME_WE)
  string(REPLACE "test_" "system_" name ${name})
  add_test(NAME ${name} COMMAND ${READONCE_PYTHON} -B -m pytest -q -p no:cacheprovider ${path})
  set_tests_properties(${name} PROPERTIES TIMEOUT ${limit} ENVIRONMENT
    "READONCE_BUILD=${PROJECT_BINARY_DIR};READONCE_SANITIZE=${READONCE_SANITIZE}")
endforeach()
