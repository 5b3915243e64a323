cellbed_library(cellbed_controller FOLDERS . ledger packing replanning
  PUBLIC cellbed_planning cellbed_protocol)

cellbed_program(cellbed-controller SOURCES main.cpp PRIVATE cellbed_controller)
