add_subdirectory(simulated)
if(CELLBED_LIVE)
  add_subdirectory(live)
endif()
