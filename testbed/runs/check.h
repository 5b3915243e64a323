#pragma once

#include "testbed/invocation/invocation.h"

namespace cellbed {

/// `cellbed check`. The assignments are those of --set.
ExitStatus check_run(const Invocation& invocation, const std::filesystem::path& folder,
                     const std::vector<std::string>& assignments);

}  // namespace cellbed
