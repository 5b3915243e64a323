#include "testbed/trials/junit.h"

#include <algorithm>

#include <fmt/core.h>

#include "testbed/render/format.h"

namespace cellbed {

std::string junit_xml(const std::string& suite, std::span<const JunitCase> cases) {
  using Result = JunitCase::Result;
  std::string body;
  Duration total{};
  for (const JunitCase& one : cases) {
    total += one.took;
    body += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")",
                        xml_escaped(suite), xml_escaped(one.name), to_seconds(one.took));
    body += one.result == Result::passed
                ? "/>\n"
                : fmt::format(">\n      <{0} message=\"{1}\">{2}</{0}>\n    </testcase>\n",
                              one.result == Result::failed ? "failure" : "error",
                              xml_escaped(one.message), xml_escaped(one.details));
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}">
{}  </testsuite>
</testsuites>
)",
                     xml_escaped(suite), cases.size(),
                     std::ranges::count(cases, Result::failed, &JunitCase::result),
                     std::ranges::count(cases, Result::error, &JunitCase::result),
                     to_seconds(total), body);
}

}  // namespace cellbed
