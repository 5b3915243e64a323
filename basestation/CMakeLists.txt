cellbed_library(cellbed_basestation
  SOURCES
    admissions.cpp
    borrower.cpp
    channel_pool.cpp
    channel_requests.cpp
    delta_l_source.cpp
    grants.cpp
    loan_choice.cpp
    loss_estimators.cpp
    neighbour_table.cpp
    overflow_control.cpp
    reservations.cpp
    revocations.cpp
    station.cpp
    station_state.cpp
  PUBLIC cellbed_model absl::flat_hash_set absl::inlined_vector
  PRIVATE cellbed_analysis)

cellbed_program(cellbed-basestation SOURCES main.cpp PRIVATE cellbed_basestation)
