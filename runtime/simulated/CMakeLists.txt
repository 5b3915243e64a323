cellbed_library(cellbed_simulated
  SOURCES
    simulator.cpp
    wires.cpp
  PUBLIC cellbed_model absl::flat_hash_map)
