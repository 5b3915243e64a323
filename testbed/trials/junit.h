#pragma once

#include <span>
#include <string>

#include "base/time.h"

namespace cellbed {

struct JunitCase {
  enum class Result { passed, failed, error };

  std::string name;
  Duration took{};
  Result result = Result::passed;
  std::string message;
  std::string details;
};

/// The XML that CI servers read.
std::string junit_xml(const std::string& suite, std::span<const JunitCase> cases);

}  // namespace cellbed
