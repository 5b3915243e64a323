// libFuzzer's entry. FUZZ_TARGET names the target, and FUZZ_CORPUS a folder to put its seeds in.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <fstream>

#include "tests/fuzz/targets.h"

namespace {

using cellbed::test::FuzzTarget;

FuzzTarget chosen{"station", cellbed::test::fuzz_station};

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* name = std::getenv("FUZZ_TARGET");
  for (const FuzzTarget& target : cellbed::test::reader_targets()) {
    if (name != nullptr && target.name == name) chosen = target;
  }
  if (name == nullptr || chosen.name != name)
    throw std::invalid_argument("FUZZ_TARGET names no target");
  const char* corpus = std::getenv("FUZZ_CORPUS");
  for (std::size_t i = 0; corpus != nullptr && i < chosen.seeds.size(); ++i)
    std::ofstream(std::string(corpus) + "/seed-" + std::to_string(i)) << chosen.seeds[i];
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  chosen.run({reinterpret_cast<const char*>(data), size});
  return 0;
}
