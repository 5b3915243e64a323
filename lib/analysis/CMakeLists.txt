cellbed_library(cellbed_analysis FOLDERS .
  PUBLIC cellbed_model
  PRIVATE Eigen3::Eigen PkgConfig::Cbc)

# A station needs only these, and should not load the solver for sharing their object file.
set_source_files_properties(transient_loss.cpp two_zones.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(CELLBED_SANITIZE)
  return()
endif()

# The installed library. It is shared, so that its users need none of our dependencies' headers.
set_target_properties(cellbed_analysis cellbed_base cellbed_model PROPERTIES POSITION_INDEPENDENT_CODE ON)
add_library(cellbed_installed SHARED $<TARGET_OBJECTS:cellbed_analysis>)
set_target_properties(cellbed_installed PROPERTIES
  OUTPUT_NAME cellbed EXPORT_NAME analysis VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_libraries(cellbed_installed PRIVATE cellbed_model PkgConfig::Cbc)
target_link_options(cellbed_installed PRIVATE -Wl,--no-undefined -Wl,--exclude-libs,ALL)
target_compile_features(cellbed_installed INTERFACE cxx_std_20)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(cellbed-config-version.cmake COMPATIBILITY AnyNewerVersion)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/cellbed)
install(TARGETS cellbed_installed EXPORT cellbed-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/cellbed TYPE INCLUDE)
install(EXPORT cellbed-targets NAMESPACE cellbed:: DESTINATION ${package_folder})
install(FILES ${PROJECT_SOURCE_DIR}/cmake/cellbed-config.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/cellbed-config-version.cmake DESTINATION ${package_folder})
