cellbed_library(cellbed_model
  SOURCES
    fault.cpp
    geometry/grid.cpp
    geometry/network.cpp
    geometry/sites.cpp
    ids.cpp
    input/csv.cpp
    input/dimacs.cpp
    input/document.cpp
    input/fault_reader.cpp
    input/field.cpp
    input/network_reader.cpp
    input/problems.cpp
    input/scenario_reader.cpp
    input/site_list.cpp
    input/text_file.cpp
    input/units.cpp
    protocol/address_book.cpp
    protocol/history.cpp
    protocol/routes.cpp
    scenario.cpp
    station_policy.cpp
    time.cpp
    util/text.cpp
  PUBLIC fmt::fmt absl::strings
  PRIVATE nlohmann_json::nlohmann_json yaml-cpp)
