cellbed_library(cellbed_mobile_sim FOLDERS . PUBLIC cellbed_protocol)

cellbed_program(cellbed-mobile-sim SOURCES main.cpp PRIVATE cellbed_mobile_sim)
