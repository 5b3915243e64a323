#include <array>
#include <ctime>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/random.h"
#include "input/coordinates.h"
#include "input/timestamp.h"
#include "tests/fuzz/targets.h"

namespace cellbed::test {
namespace {

/// A few cuts, repeats, and letters from elsewhere in the text or from anywhere.
std::string mutated(std::string text, Random& random) {
  for (std::size_t changes = 1 + random.below(4); changes > 0 && !text.empty(); --changes) {
    const std::size_t at = random.below(text.size());
    const std::string piece = text.substr(random.below(text.size()), 1 + random.below(8));
    switch (random.below(4)) {
      case 0: text.erase(at, piece.size()); break;
      case 1: text.insert(at, piece); break;
      case 2: text[at] = piece[0]; break;
      default: text[at] = static_cast<char>(random.below(256));
    }
  }
  return text;
}

TEST(Properties, EveryReaderRefusesOrUnderstandsADamagedFile) {
  Random random(1, Stream::arrivals);
  for (const FuzzTarget& target : reader_targets()) {
    for (const std::string& seed : target.seeds) {
      for (int i = 0; i < 300; ++i) {
        const std::string bytes = mutated(seed, random);
        ASSERT_NO_THROW(target.run(bytes)) << target.name << ": " << bytes;
      }
    }
  }
}

TEST(Properties, APositionIsTheSameHoweverItIsSpelt) {
  Random random(2, Stream::arrivals);
  for (int i = 0; i < 500; ++i) {
    // In hundredths of a second of arc.
    const std::size_t north = random.below(90 * 360'000);
    const std::size_t west = random.below(180 * 360'000);
    const Site site{static_cast<double>(north) / 360'000, -static_cast<double>(west) / 360'000};
    const auto dms = [](std::size_t angle, const char* form) {
      return fmt::format(fmt::runtime(form), angle / 360'000, angle / 6000 % 60, angle / 100 % 60,
                         angle % 100);
    };
    for (const std::string& text :
         {fmt::format("{:.9f},{:.9f}", site.latitude, site.longitude),
          fmt::format("({:.9f} {:.9f})", site.latitude, site.longitude),
          fmt::format("POINT ({:.9f} {:.9f})", site.longitude, site.latitude),
          fmt::format("{:.9f}W / {:.9f}N", -site.longitude, site.latitude),
          dms(north, "{}°{}'{}.{:02}\"N,") + dms(west, "{}°{}′{}.{:02}″W"),
          dms(north, "N {} {} {},{:02} ") + dms(west, "W {} {} {},{:02}"),
          dms(north, "{}d{}m{}.{:02}s; ") + dms(west, "-{}:{}:{}.{:02}")}) {
      const Site read = parse_position(text, Axis::latitude).value_or(Site{99, 999});
      ASSERT_NEAR(read.latitude, site.latitude, 1e-8) << text;
      ASSERT_NEAR(read.longitude, site.longitude, 1e-8) << text;
    }
  }
}

TEST(Properties, AMomentIsTheSameHoweverItIsSpelt) {
  Random random(3, Stream::arrivals);
  for (int i = 0; i < 500; ++i) {
    const std::time_t moment =
        1'040'000'040 + 60 * static_cast<std::time_t>(random.below(15'000'000));
    const auto read = [&](const char* form, int hours_ahead,
                          DateOrder order = DateOrder::day_first) {
      const std::time_t local = moment + 3600 * hours_ahead;
      std::array<char, 64> text{};
      std::strftime(text.data(), text.size(), form, std::gmtime(&local));
      EXPECT_EQ(parse_timestamp(text.data(), order).value_or(Timestamp{}).utc(),
                std::chrono::seconds(moment))
          << text.data();
    };
    for (const char* form :
         {"%Y-%m-%dT%H:%M:%SZ", "%Y/%m/%d %H:%M", "%d.%m.%Y %H:%M", "%d/%m/%y %I:%M %p",
          "%a, %d %b %Y %H:%M:%S GMT", "%B %d, %Y %H:%M", "%d-%b-%y %H:%M:%S.000", "%Y%m%d%H%M"})
      read(form, 0);
    read("%m/%d/%Y %H:%M", 0, DateOrder::month_first);
    read("%Y-%m-%d %H:%M:%S+08:00", 8);
    read("%Y-%m-%d %H:%M -0500", -5);
  }
}

}  // namespace
}  // namespace cellbed::test
