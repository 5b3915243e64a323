#include "base/version.h"

namespace cellbed {

std::string_view version() { return CELLBED_VERSION; }

}  // namespace cellbed
