#pragma once

#include <memory>
#include <optional>
#include <string>

#include "model/protocol/status.h"

namespace grpc {
class Channel;
}

namespace cellbed {

/// Asks one running node for its status.
class Inspector {
 public:
  explicit Inspector(std::string address) : address_(std::move(address)) {}

  /// Empty if the node gives no valid answer in time, and `error` then says why.
  std::optional<NodeStatus> inspect(Duration patience);

  const std::string& error() const { return error_; }

 private:
  std::string address_;
  std::shared_ptr<grpc::Channel> channel_;
  std::string error_;
};

}  // namespace cellbed
