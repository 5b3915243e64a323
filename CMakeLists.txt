cmake_minimum_required(VERSION 3.25)
project(cellbed VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A testbed for channel allocation in cellular networks")

option(CELLBED_TESTS "Build the tests and the benchmarks" ON)
option(CELLBED_WERROR "Treat warnings as errors" OFF)
option(CELLBED_SANITIZE "Build under ASan and UBSan" OFF)
option(CELLBED_FUZZ "With that, build only the libFuzzer targets" OFF)

include(GNUInstallDirs)
include(cmake/toolchain.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(lib)
add_subdirectory(basestation)
if(CELLBED_FUZZ)
  add_subdirectory(tests/fuzz)
  return()
endif()
add_subdirectory(proto)
add_subdirectory(controller)
add_subdirectory(mobile_sim)
add_subdirectory(testbed)

if(CELLBED_TESTS)
  enable_testing()
  add_subdirectory(tests)
  if(NOT CELLBED_SANITIZE)
    add_subdirectory(benchmarks)
  endif()
endif()

install(DIRECTORY scenarios examples experiments DESTINATION ${CMAKE_INSTALL_DATADIR}/cellbed
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(DIRECTORY proto/cellbed DESTINATION ${CMAKE_INSTALL_DATADIR}/cellbed/proto
        FILES_MATCHING PATTERN "*.proto")
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES deploy/Dockerfile DESTINATION ${CMAKE_INSTALL_DATADIR}/cellbed/deploy)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

include(cmake/package.cmake)
