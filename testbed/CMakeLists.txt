# All that needs no processes, so that it also builds under the sanitizers.
cellbed_library(cellbed_testbed
  SOURCES
    harness/fault_schedule.cpp
    harness/parallel.cpp
    harness/plan_day.cpp
    harness/policy_draw.cpp
    harness/sweep.cpp
    harness/trial.cpp
    observer/audit.cpp
    observer/batch_means.cpp
    observer/call_ledger.cpp
    observer/channel_ledger.cpp
    observer/checker.cpp
    observer/history_reader.cpp
    observer/statistics.cpp
    observer/time_slices.cpp
    observer/timeline.cpp
    observer/witness.cpp
    report/comparison.cpp
    report/format.cpp
    report/junit.cpp
    report/line_plot.cpp
    report/message_diagram.cpp
    report/network_map.cpp
    report/page.cpp
    report/plan_map.cpp
    report/plan_report.cpp
    report/policy_words.cpp
    report/run_charts.cpp
    report/run_folder.cpp
    report/run_report.cpp
    report/status_report.cpp
    report/summary.cpp
    report/svg.cpp
    report/sweep_report.cpp
    report/time_report.cpp
    report/verdict_report.cpp
    reproduce/measurements.cpp
    reproduce/paper.cpp
    reproduce/results.cpp
    run/action.cpp
    run/simulation.cpp
    run/stage.cpp
    theory/bound_models.cpp
    theory/coverage_pools.cpp
    theory/erlang_models.cpp
    theory/findings.cpp
    theory/infinite_models.cpp
    theory/lower_bound.cpp
    theory/models.cpp
    theory/packing_models.cpp
    theory/subject.cpp
    theory/zone_models.cpp
  PUBLIC cellbed_analysis cellbed_basestation cellbed_controller cellbed_mobile_sim cellbed_simulated
         nlohmann_json::nlohmann_json
  PRIVATE Boost::headers Threads::Threads)

if(NOT CELLBED_LIVE)
  return()
endif()

cellbed_library(cellbed_launcher
  SOURCES
    dashboard/dashboard.cpp
    dashboard/guard.cpp
    dashboard/picture.cpp
    dashboard/scene.cpp
    dashboard/venue.cpp
    deploy/authority.cpp
    deploy/deployment.cpp
    deploy/docker.cpp
    deploy/hosts.cpp
    deploy/inventory.cpp
    deploy/kubernetes.cpp
    deploy/placement.cpp
    deploy/scrape_config.cpp
    deployed/address_list.cpp
    deployed/collector.cpp
    deployed/deployed_stage.cpp
    launcher/fault_proxy.cpp
    launcher/fleet.cpp
    launcher/live_run.cpp
    launcher/live_stage.cpp
    launcher/live_stage_controls.cpp
    launcher/machine.cpp
    launcher/process.cpp
    launcher/reserved_port.cpp
  PUBLIC cellbed_testbed cellbed_live
  PRIVATE Boost::headers OpenSSL::Crypto ${METIS_LIBRARY})

file(GLOB web_files CONFIGURE_DEPENDS dashboard/web/*.css dashboard/web/*.html dashboard/web/*.js
                                      dashboard/web/*.svg)
list(APPEND web_files ${CHART_JS})
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
add_custom_command(OUTPUT assets.cpp
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=assets.cpp "-DFILES=${web_files}" -P ${embed}
                   DEPENDS ${web_files} ${embed} VERBATIM)
target_sources(cellbed_launcher PRIVATE assets.cpp)
set_source_files_properties(assets.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -Wno-overlength-strings)

cellbed_program(cellbed
  SOURCES
    cli/analyze_command.cpp
    cli/check_command.cpp
    cli/compare_command.cpp
    cli/demands_command.cpp
    cli/deploy_command.cpp
    cli/huge_pages.cpp
    cli/main.cpp
    cli/observe_command.cpp
    cli/plan_command.cpp
    cli/plans_command.cpp
    cli/reproduce_command.cpp
    cli/request.cpp
    cli/run_command.cpp
    cli/status_command.cpp
    cli/sweep_command.cpp
    cli/terminal.cpp
    cli/test_command.cpp
    cli/validate_command.cpp
  PRIVATE cellbed_launcher CLI11::CLI11)
foreach(daemon cellbed-basestation cellbed-controller cellbed-mobile-sim)
  if(CMAKE_GENERATOR MATCHES Ninja)
    # Only the link waits for them, so that the slowest source does not compile last and alone.
    set_property(TARGET cellbed APPEND PROPERTY LINK_DEPENDS $<TARGET_FILE:${daemon}>)
  else()
    add_dependencies(cellbed ${daemon})
  endif()
endforeach()
cellbed_optimise_little(cellbed cellbed_launcher)

# So that a build finds the experiments where an installation has them.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_DATADIR}/cellbed)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/experiments
     ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_DATADIR}/cellbed/experiments SYMBOLIC)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR})
target_compile_definitions(cellbed PRIVATE EXPERIMENTS_FROM_BIN="${data_from_bin}/cellbed/experiments")

set(demo ${PROJECT_SOURCE_DIR}/scenarios/demo.yaml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${demo})
file(READ ${demo} DEMO_SCENARIO)
configure_file(cli/demo_scenario.h.in demo_scenario.h @ONLY)
target_include_directories(cellbed SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
