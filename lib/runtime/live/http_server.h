#pragma once

#include <functional>
#include <memory>
#include <string>

#include "runtime/live/credentials.h"

namespace cellbed {

struct HttpRequest {
  std::string method;
  std::string path;  ///< With no query.
  std::string host;
  std::string origin;
  std::string authorization;
  std::string body;
};

struct HttpResponse {
  int status = 200;
  std::string body;
  std::string type = "text/plain; charset=utf-8";

  /// The connection stays open, and gets all that is broadcast.
  bool is_stream = false;
};

/// A small HTTP/1.1 server on a thread of its own. Requests, connections and waits are all bounded,
/// so no client can hold up its owner or make it grow.
class HttpServer {
 public:
  /// Any thread may call it, once, for as long as the server lives.
  using Respond = std::function<void(HttpResponse)>;

  /// Is called on the server's thread.
  using Handler = std::function<void(const HttpRequest&, Respond)>;

  /// Under TLS, a client needs a certificate too. Throws std::runtime_error if it cannot listen.
  HttpServer(const std::string& address, const Tls& tls, Handler handler);
  ~HttpServer();

  int port() const;
  bool has_streams() const;

  /// A stream that has not taken the last text yet skips all but the newest.
  void broadcast(std::string text);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace cellbed
