cellbed_library(cellbed_analysis
  SOURCES
    transient_loss.cpp
  PUBLIC cellbed_model)
