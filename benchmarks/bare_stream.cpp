// The yardstick for live runs: prints the round trips a second of one gRPC stream with default
// settings, between two processes on one core. Neither end does anything else.

#include <array>
#include <chrono>
#include <cstdio>
#include <string>

#include <grpcpp/grpcpp.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cellbed/v1/node.grpc.pb.h"

namespace {

using cellbed::v1::Frame;
using cellbed::v1::Node;

constexpr int kRoundTrips = 50'000;

bool await(grpc::CompletionQueue& completions) {
  void* tag = nullptr;
  bool ok = false;
  return completions.Next(&tag, &ok) && ok;
}

/// Tells its port through the pipe.
[[noreturn]] void echo(int pipe) {
  Node::AsyncService service;
  grpc::ServerBuilder builder;
  int port = 0;
  builder.AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &port);
  builder.RegisterService(&service);
  const auto completions = builder.AddCompletionQueue();
  const auto server = builder.BuildAndStart();
  if (!server || write(pipe, &port, sizeof port) < 0) _exit(1);

  grpc::ServerContext context;
  grpc::ServerAsyncReaderWriter<Frame, Frame> stream(&context);
  service.RequestLink(&context, &stream, completions.get(), completions.get(), &stream);
  for (Frame frame; await(*completions); stream.Write(frame, &stream)) {
    stream.Read(&frame, &stream);
    if (!await(*completions)) break;
  }
  _exit(0);
}

/// Zero if the stream breaks.
double round_trips_a_second(int port) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto stub = Node::NewStub(grpc::CreateCustomChannel(
      "127.0.0.1:" + std::to_string(port), grpc::InsecureChannelCredentials(), arguments));
  grpc::ClientContext context;
  const auto stream = stub->Link(&context);
  Frame frame;
  frame.set_clock(1);
  const auto start = std::chrono::steady_clock::now();
  for (int i = 0; i < kRoundTrips; ++i) {
    if (!stream->Write(frame) || !stream->Read(&frame)) return 0;
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  context.TryCancel();
  return kRoundTrips / taken.count();
}

}  // namespace

int main() {
  cpu_set_t one{};
  CPU_SET(sched_getcpu(), &one);
  std::array<int, 2> ends{};
  if (sched_setaffinity(0, sizeof one, &one) != 0 || pipe(ends.data()) != 0) return 1;
  if (fork() == 0) echo(ends[1]);
  close(ends[1]);
  int port = 0;
  if (read(ends[0], &port, sizeof port) != sizeof port) return 1;
  const double rate = round_trips_a_second(port);
  if (rate == 0) return 1;
  std::printf("%.0f\n", rate);
  wait(nullptr);
}
