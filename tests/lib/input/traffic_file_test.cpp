#include <gmock/gmock.h>

#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::HasSubstr;
using AllLoads = std::vector<Loads>;

class TrafficFile : public testing::Test {
 protected:
  static constexpr const char* kPair =
      "{network: {layout: line, size: 2}, spectrum: {carriers: 4}}";

  std::vector<std::string> reading(std::string_view text, std::vector<std::string> settings) const {
    for (std::string& setting : settings) setting.insert(0, "traffic.");
    settings.push_back("traffic.file=" + folder_.write("loads.csv", text));
    return settings;
  }
  AllLoads loads_in(std::string_view text, const std::vector<std::string>& settings = {}) const {
    return load(kPair, reading(text, settings)).scenario.traffic.loads();
  }
  std::string refusal_of(std::string_view text,
                         const std::vector<std::string>& settings = {}) const {
    return mistakes_in(kPair, reading(text, settings));
  }

 private:
  ScratchFolder folder_;
};

TEST_F(TrafficFile, GivesTheSamePeriodsInEveryForm) {
  for (const char* text :
       {"time,a,b\n2030-01-31 23:00,1.5,2\n2030-02-01 00:00,1234.5,4\n",
        "Loads over time\n\nZeit;a;b;Remarks\n31.01.2030 23:00;1,5;2;fine\n01.02.2030 "
        "00:00;1.234,5;4;\n",
        ",2,1\n1/31/2030 11:00 PM,2,1.5\n2/1/2030 12:00 AM,4,\"1,234.5\"\n",
        "time;a;b\n23:00-24:00;1,5;2\n00:00-01:00;1234,5;4\n",
        "time,a,b\n2030-01-31 08:00 – 09:00,1.5,2\n2030-01-31 09:00 – 10:00,1234.5,4\n",
        "time,a,b\n2030-11-03 01:00-04:00,1.5,2\n2030-11-03 01:00-05:00,1234.5,4\n",
        "time,a,b\n2030-10-27 02:00 CEST,1.5,2\n2030-10-27 02:00 CET,1234.5,4\n",
        "year,month,day,hour,minute,a,b\n2030,1,31,23,30,1.5,2\n2030,2,1,0,30,1234.5,4\n",
        "time,1,0\n0h,2,1.5\n1h,4,1234.5\n", "site\t23h\t24h\na\t1.5\t1234.5\nb\t2\t4\n",
        "hour,cell,erlangs\n1,2,4\n0,2,2\n0,1,1.5\n1,1,1234.5\n",
        "Date,Hour,Station,Users\n2030-01-31,23,a,1.5\n2030-01-31,23,b,2\n2030-02-01,0,a,1234."
        "5\n2030-02-01,0,b,4\n",
        "bs,t,n\na,2030-02-01 "
        "07:00:00+08:00,1.5\nb,2030-01-31T23:00Z,2\na,1896134400,1234.5\nb,1896134400000,4\n"}) {
    ASSERT_EQ(refusal_of(text), "") << text;
    const Traffic traffic = load(kPair, reading(text, {})).scenario.traffic;
    EXPECT_EQ(traffic.loads(), (AllLoads{{1.5, 2}, {1234.5, 4}})) << text;
    EXPECT_EQ(traffic.periods.back().end(), 2h) << text;
  }
}

TEST_F(TrafficFile, FillsWhatIsMissingAndSaysSo) {
  const char* text = "time,a,b\n00:00,1,\n01:00,2,4\n03:00,6,NA\n";
  EXPECT_EQ(loads_in(text), (AllLoads{{1, 4}, {2, 4}, {4, 4}, {6, 4}}));
  EXPECT_THAT(load(kPair, reading(text, {})).notes,
              Contains(HasSubstr("4 of 8 loads are missing")));
  EXPECT_EQ(loads_in(text, {"missing=zero"}), (AllLoads{{1, 0}, {2, 4}, {0, 0}, {6, 0}}));
  EXPECT_THAT(refusal_of(text, {"missing=refuse"}), HasSubstr("cell 1 has no load 2h after"));
}

TEST_F(TrafficFile, TakesAWindowOfSomeCellsAndScalesItToAPeak) {
  EXPECT_EQ(loads_in("time,a,b,c\n2030-01-01 23:00+08:00,900,1,1\n2030-01-02 00:00+08:00,10,1,40\n"
                     "2030-01-02 01:00+08:00,20,1,30\n2030-01-02 02:00+08:00,1,1,900\n",
                     {"from=2030-01-02", "to=2030-01-02 02:00", "cells=[c, a]", "peak=8"}),
            (AllLoads{{8, 2}, {6, 4}}));
}

TEST_F(TrafficFile, GivesLoadsToTheSitesOfTheSameNames) {
  const ScratchFolder folder;
  for (const char* text : {"time,Dale,Hill\n0h,2,1\n", "time,site,load\n0h,70,2\n0h,80,1\n"}) {
    std::vector<std::string> settings = reading(text, {});
    settings.insert(
        settings.end(),
        {"network={layout: sites, coverage_radius: 1km}",
         "network.file=" +
             folder.write("s.csv", "SITE_ID,Name,lat,lon\n80,Hill,1,1\n70,Dale,2,2\n")});
    EXPECT_EQ(load(kPair, settings).scenario.traffic.loads(), (AllLoads{{1, 2}})) << text;
  }
}

TEST_F(TrafficFile, TakesNoOtherFigureForACellsLoad) {
  EXPECT_EQ(loads_in("time,cell,calls,erlangs\n0h,A,100,1\n1h,A,200,2\n"),
            (AllLoads{{1, 1}, {2, 2}}));
  EXPECT_THAT(refusal_of("time,erlangs,drops\n0h,1,2\n"), HasSubstr("set traffic.columns.load"));
  EXPECT_THAT(refusal_of("time,a,b\n0h,1,#DIV/0!\n"), HasSubstr("not '#DIV/0!'"));
}

TEST_F(TrafficFile, NamesTheSettingThatSettlesADoubt) {
  const char* dates = "time,a,b\n01/02/2030,1,2\n02/02/2030,3,4\n";
  EXPECT_THAT(
      refusal_of(dates),
      HasSubstr(
          "loads.csv:3: '02/02/2030' could have the day or the month first; set traffic.dates"));
  EXPECT_EQ(load(kPair, reading(dates, {"dates=month-first"})).scenario.run.duration, 62 * 24h);
  const char* short_years = "time,a,b\n30-01-13,1,2\n30-01-14,3,4\n";
  EXPECT_THAT(refusal_of(short_years), HasSubstr("set traffic.dates to year-first"));
  EXPECT_EQ(load(kPair, reading(short_years, {"dates=year-first"})).scenario.run.duration, 48h);
  EXPECT_THAT(refusal_of("time,a,b\n2030-01-31 08:00 CST,1,2\n"),
              HasSubstr("not '2030-01-31 08:00 CST'"));
  const char* measures = "time,cell,calls,bytes\n0h,1,2,3\n0h,2,4,5\n";
  EXPECT_THAT(refusal_of(measures), HasSubstr("traffic.columns.load among"));
  EXPECT_EQ(loads_in(measures, {"columns.load=BYTES"}), (AllLoads{{3, 5}}));
  EXPECT_THAT(refusal_of("time,a,b,c\n0h,1,2,3\n"), HasSubstr("traffic.cells"));
  EXPECT_THAT(refusal_of("time,a,b\n0h,1e9,2\n"), HasSubstr("traffic.peak"));
  EXPECT_THAT(refusal_of("time,a,b\n0h,\"1,234\",2\n"), HasSubstr("no separator of thousands"));
  EXPECT_THAT(refusal_of("time,cell,load\n0h,1,1\n0h,2,1\n0h,1,2\n"),
              HasSubstr(":4: '1' has a load for this time already"));
}

}  // namespace
}  // namespace cellbed::test
