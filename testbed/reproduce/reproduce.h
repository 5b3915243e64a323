#pragma once

#include "testbed/invocation/invocation.h"

namespace cellbed {

struct ReproduceOptions {
  std::string paper;  ///< A first author, or a file of experiments. Empty: all that are shipped.
  std::filesystem::path shipped;
  bool is_quick = false;
};

/// `cellbed reproduce`.
ExitStatus reproduce_papers(const Invocation& invocation, const ReproduceOptions& options);

}  // namespace cellbed
