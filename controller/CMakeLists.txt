cellbed_library(cellbed_controller
  SOURCES
    colouring.cpp
    controller.cpp
    equal_plan.cpp
  PUBLIC cellbed_model)

cellbed_program(cellbed-controller SOURCES main.cpp PRIVATE cellbed_controller)
