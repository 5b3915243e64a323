#include "testbed/dashboard/guard.h"

#include <array>
#include <stdexcept>

#include <absl/strings/match.h>
#include <arpa/inet.h>
#include <fmt/format.h>
#include <openssl/crypto.h>
#include <openssl/rand.h>

#include "runtime/live/address.h"

namespace cellbed {

Guard::Guard(std::string own_host) : own_host_(std::move(own_host)) {
  std::array<unsigned char, 16> bytes{};
  if (RAND_bytes(bytes.data(), bytes.size()) != 1)
    throw std::runtime_error("cannot draw the dashboard's token");
  token_ = fmt::format("{:02x}", fmt::join(bytes, ""));
}

/// Another site can point a name of its own at this machine, but it cannot own a numeric address.
bool Guard::answers_to(const std::string& host_header) const {
  auto address = parse_address(host_header);
  if (!address) address = parse_address(host_header + ":80");
  if (!address) return false;
  const std::string host = address->bare_host();
  in6_addr numeric{};
  return absl::EqualsIgnoreCase(host, "localhost") || absl::EqualsIgnoreCase(host, own_host_) ||
         inet_pton(AF_INET, host.c_str(), &numeric) == 1 ||
         inet_pton(AF_INET6, host.c_str(), &numeric) == 1;
}

std::optional<HttpResponse> Guard::refusal_of(const HttpRequest& request) const {
  if (!answers_to(request.host))
    return HttpResponse{
        403, "Use a numeric address, localhost, or the name that --dashboard was given.\n"};
  if (!request.origin.empty() && request.origin != "http://" + request.host)
    return HttpResponse{403, "Other sites may not use the dashboard.\n"};
  if (request.method == "GET") return std::nullopt;
  const std::string expected = "Bearer " + token_;
  if (request.authorization.size() == expected.size() &&
      CRYPTO_memcmp(request.authorization.data(), expected.data(), expected.size()) == 0)
    return std::nullopt;
  return HttpResponse{403, "That needs the token in the address that cellbed printed.\n"};
}

}  // namespace cellbed
