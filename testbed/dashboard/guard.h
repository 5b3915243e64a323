#pragma once

#include <optional>
#include <string>

#include "runtime/live/http_server.h"

namespace cellbed {

/// Keeps other web sites from reading the dashboard through a visitor's browser, and all who lack
/// the token from acting.
class Guard {
 public:
  /// `own_host` is the one name, besides localhost and numeric addresses, that it answers to.
  explicit Guard(std::string own_host);

  const std::string& token() const { return token_; }

  std::optional<HttpResponse> refusal_of(const HttpRequest& request) const;

 private:
  bool answers_to(const std::string& host_header) const;

  std::string own_host_;
  std::string token_;
};

}  // namespace cellbed
