cellbed_library(cellbed_mobile_sim
  SOURCES
    handsets.cpp
    mobiles.cpp
    traffic_source.cpp
  PUBLIC cellbed_model absl::flat_hash_map)

cellbed_program(cellbed-mobile-sim SOURCES main.cpp PRIVATE cellbed_mobile_sim)
