cellbed_library(cellbed_mobile_sim
  SOURCES
    arrival_times.cpp
    extra_traffic.cpp
    handsets.cpp
    handsets_moving.cpp
    journeys.cpp
    mobiles.cpp
    traffic_source.cpp
  PUBLIC cellbed_model absl::inlined_vector)

cellbed_program(cellbed-mobile-sim SOURCES main.cpp PRIVATE cellbed_mobile_sim)
