cellbed_library(cellbed_live
  SOURCES
    address.cpp
    conductor.cpp
    credentials.cpp
    daemon.cpp
    decode.cpp
    encode.cpp
    errands.cpp
    event_loop.cpp
    frame_queue.cpp
    frame_stream.cpp
    grpc_setup.cpp
    history_archive.cpp
    history_writer.cpp
    host.cpp
    http_server.cpp
    inspector.cpp
    links.cpp
    manual.cpp
    metrics.cpp
    operator_codec.cpp
    program.cpp
    server.cpp
    store.cpp
    worker.cpp
  PUBLIC cellbed_model cellbed_proto spdlog::spdlog
  PRIVATE absl::flat_hash_map absl::synchronization Boost::headers CLI11::CLI11 gRPC::grpc++_reflection
          OpenSSL::SSL prometheus-cpp::core SQLite::SQLite3)

# Beast and CLI11 take long to compile, and these seldom have to be compiled again.
set_source_files_properties(http_server.cpp program.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1)
set_source_files_properties(program.cpp PROPERTIES
  COMPILE_DEFINITIONS CELLBED_VERSION="${PROJECT_VERSION}")
