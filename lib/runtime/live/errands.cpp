#include "runtime/live/errands.h"

#include <grpcpp/completion_queue.h>

#include "runtime/live/grpc_setup.h"

namespace cellbed {

Errands::Errands() {
  start_grpc();
  completions_ = std::make_unique<grpc::CompletionQueue>();
}

Errands::~Errands() {
  for (Errand* errand : open_) errand->cancel();
  completions_->Shutdown();
  void* tag = nullptr;
  for (bool ok = false; completions_->Next(&tag, &ok);) delete static_cast<Errand*>(tag);
}

void Errands::start(std::unique_ptr<Errand> errand) {
  errand->start(*completions_);
  open_.insert(errand.release());
}

void Errands::run_until(RealClock::time_point deadline) {
  while (finish_one(deadline)) {
  }
}

void Errands::finish_all() {
  while (!open_.empty()) finish_one(RealClock::now() + std::chrono::hours(1));
}

bool Errands::finish_one(RealClock::time_point deadline) {
  void* tag = nullptr;
  bool ok = false;
  const auto on_wall_clock = std::chrono::system_clock::now() + (deadline - RealClock::now());
  if (completions_->AsyncNext(&tag, &ok, on_wall_clock) != grpc::CompletionQueue::GOT_EVENT)
    return false;
  const std::unique_ptr<Errand> errand(static_cast<Errand*>(tag));
  open_.erase(errand.get());
  errand->finish();
  return true;
}

}  // namespace cellbed
