#pragma once

#include <optional>
#include <string>

namespace cellbed {

struct HostAndPort {
  std::string host;  ///< A name, an IPv4 address, or an IPv6 address in brackets.
  int port = 0;

  /// With no brackets.
  std::string bare_host() const {
    return host.starts_with('[') ? host.substr(1, host.size() - 2) : host;
  }
  bool is_wildcard() const { return host == "0.0.0.0" || host == "[::]"; }
  std::string to_string() const { return host + ":" + std::to_string(port); }
};

std::optional<HostAndPort> parse_address(const std::string& text);

/// Tries the address, and returns the system's reason if a server could not listen there.
std::optional<std::string> why_cannot_listen(const std::string& address);

/// Whether no other machine can reach it. A name with no address counts as that.
bool is_loopback(const std::string& address);

/// Where others can reach a server that was told to listen on `listen` and got `port`.
std::string reachable_address(const std::string& listen, int port);

}  // namespace cellbed
