#pragma once

#include <memory>
#include <string>

#include "runtime/live/credentials.h"

namespace cellbed {

/// The certificate authority of one deployment. Its key lives only in memory, so once the
/// deployment is written nobody can add to it.
class Authority {
 public:
  Authority();
  ~Authority();

  /// A new key, with a certificate that lets `owner` both call and answer.
  Credentials issue(const std::string& owner) const;

 private:
  struct Signed;
  static Signed make(const std::string& owner, const Signed* issuer);

  std::unique_ptr<Signed> root_;
};

}  // namespace cellbed
