if(CELLBED_FUZZ)
  add_subdirectory(fuzz)
  return()
endif()

find_package(GTest REQUIRED)
include(GoogleTest)

cellbed_library(cellbed_test_support
  SOURCES support/loading.cpp support/running.cpp
  PUBLIC cellbed_analysis cellbed_testbed GTest::gmock GTest::gtest_main)
target_compile_definitions(cellbed_test_support PRIVATE
  SCENARIO_FOLDER="${PROJECT_SOURCE_DIR}/scenarios/")

# cellbed_tests(NAME SOURCES file... [PRIVATE target...])
function(cellbed_tests name)
  cmake_parse_arguments(ARG "" "" "SOURCES;PRIVATE" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_link_libraries(${name} PRIVATE cellbed_test_support ${ARG_PRIVATE})
  # Optimising the tests themselves would double the time to build them.
  target_compile_options(${name} PRIVATE -O0)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
endfunction()

cellbed_tests(unit_tests
  SOURCES
    analysis/bounds_test.cpp
    analysis/erlang_test.cpp
    analysis/infinite_networks_test.cpp
    analysis/maximum_packing_test.cpp
    analysis/sets_test.cpp
    analysis/transient_loss_test.cpp
    fuzz/readers.cpp
    model/call_table_test.cpp
    model/call_trace_test.cpp
    model/files_test.cpp
    model/geometry_test.cpp
    model/outbox_test.cpp
    model/properties_test.cpp
    model/scenario_test.cpp
    model/traffic_file_test.cpp
    nodes/containers_test.cpp
    nodes/equal_plan_test.cpp
    nodes/joining_test.cpp
    nodes/learning_test.cpp
    nodes/mobility_test.cpp
    nodes/packing_test.cpp
    nodes/planning_test.cpp
    nodes/replanning_test.cpp
    nodes/separations_test.cpp
    nodes/traffic_source_test.cpp
    nodes/zones_test.cpp
    stories/stage.cpp
    stories/story_test.cpp
    testbed/checker_test.cpp
    testbed/harness_test.cpp
    testbed/history_test.cpp
    testbed/lower_bound_test.cpp
    testbed/reproduce_test.cpp
    testbed/simulation_test.cpp
    testbed/statistics_test.cpp
  PRIVATE ZLIB::ZLIB)
target_compile_definitions(unit_tests PRIVATE STORY_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/stories")

if(NOT CELLBED_LIVE)
  return()
endif()

cellbed_tests(allocation_tests SOURCES testbed/allocation_test.cpp)
cellbed_tests(runtime_tests
  SOURCES fuzz/station.cpp runtime/wire_test.cpp
  PRIVATE cellbed_launcher)

# Not searched for: a build does not need it, and another Python on the PATH lacks Debian's grpcio.
set(PYTHON /usr/bin/python3 CACHE FILEPATH "The Python, with grpcio, for the system tests")
foreach(subject analysis browser commands containers daemons dashboard deploy docs faults
                foreign_station hosts limits live_run metrics packing planning security stations)
  add_test(NAME System.${subject}
           COMMAND ${PYTHON} -B -m unittest -v test_${subject}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/system)
  set_tests_properties(System.${subject} PROPERTIES
    RUN_SERIAL ON ENVIRONMENT CELLBED_BUILD=${PROJECT_BINARY_DIR}
    SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
endforeach()
set_tests_properties(System.containers PROPERTIES TIMEOUT 1500)
