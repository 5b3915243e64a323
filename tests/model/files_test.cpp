#include <gmock/gmock.h>

#include "model/input/dimacs.h"
#include "model/input/site_list.h"
#include "model/input/text_file.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::string as_utf16(std::string_view ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char letter : ascii) bytes += {letter, '\0'};
  return bytes;
}

std::string mistakes_in_sites(std::string_view text) {
  Problems problems;
  read_site_list(text, "s.csv", problems);
  return problems.error().what();
}

TEST(SiteList, GivesTheSameSitesHoweverItWasSaved) {
  const ScratchFolder folder;
  for (const std::string& bytes : std::vector<std::string>{
           "lat,lon\n-37.5,144.25\n-37.75,145\n",
           "\xEF\xBB\xBFID,LATITUDE,LONGITUDE\r\n1,-37.5,144.25\r\n2,-37.75,145",
           ",lng,Lat\r7,144.25,-37.5\r\r8,145,-37.75\r",
           "Our masts\n\nname;lat;lon\nK\xF6ln 12\";-37,5;144,25\n;;\nB;-37,75;145\n",
           "name,lat,lon\n\"Hill, \"\"top\"\"\nnorth\", -37.5 ,\"144.25\"\nB,-37.75,145,\n",
           as_utf16("lat\tlon\r\n-37.5\t144.25\r\n-37.75\t145\r\n")}) {
    Problems problems;
    const SiteList list =
        read_site_list(read_text_file(folder.write("s.csv", bytes)), "s.csv", problems);
    EXPECT_EQ(problems.size(), 0) << problems.error().what();
    EXPECT_THAT(list.sites, ElementsAre(Site{-37.5, 144.25}, Site{-37.75, 145})) << bytes;
  }
}

TEST(SiteList, RowsAtOnePositionAreOneSite) {
  Problems problems;
  const SiteList list = read_site_list("lat,lon\n2,1\n1,1\n2.0,1.00\n", "s.csv", problems);
  EXPECT_THAT(list.sites, ElementsAre(Site{2, 1}, Site{1, 1}));
  EXPECT_EQ(list.merged_rows, 1);
}

TEST(SiteList, NamesEachBadRow) {
  EXPECT_THAT(
      mistakes_in_sites("lat,lon\n144.9,-37.8\n1,\n48,5,11,5\n\"2,2\n3,3\n"),
      AllOf(
          HasSubstr("s.csv:2: lat: expected decimal degrees from -90 to 90, not '144.9'"),
          HasSubstr("s.csv:3: lon: expected decimal degrees from -180 to 180, not an empty field"),
          HasSubstr("s.csv:4: this row has 4 fields and the header 2"),
          HasSubstr("s.csv:5: a quote opens")));
  EXPECT_THAT(mistakes_in_sites("x,y\n1,2\n"), HasSubstr("no header names both"));
  EXPECT_THAT(mistakes_in_sites("lat,lon,latitude\n1,2,3\n"), HasSubstr("several columns"));
  EXPECT_THAT(mistakes_in_sites("lat,lon\n"), HasSubstr("no sites"));
}

TEST(TextFile, RefusesWhatIsNotText) {
  const ScratchFolder folder;
  EXPECT_THROW(read_text_file(folder.path()), InputError);
  EXPECT_THROW(read_text_file(folder.write("a", std::string_view("PK\3\4\0\0", 6))), InputError);
  EXPECT_THROW(read_text_file("/dev/zero"), InputError);
}

TEST(Dimacs, ReadsEdgesAsConflicts) {
  Problems problems;
  const DimacsGraph graph =
      read_dimacs("c a path\np edge 3 3\ne   2  1\ne 1 2\ne 2 3 1\n", "g.col", problems);
  EXPECT_EQ(problems.size(), 0);
  EXPECT_EQ(graph.cells, 3);
  EXPECT_THAT(graph.conflicts,
              ElementsAre(ConflictSet{CellId{1}, CellId{2}}, ConflictSet{CellId{2}, CellId{3}}));
}

TEST(Dimacs, RefusesWhatItWouldOtherwiseIgnore) {
  Problems problems;
  read_dimacs("p band 3 2\ne 1 2 5\ne 1 4\nx\n", "g.col", problems);
  EXPECT_THAT(problems.error().what(),
              AllOf(HasSubstr("g.col:2: a separation of '5'"),
                    HasSubstr("g.col:3: expected a cell from 1 to 3"), HasSubstr("g.col:4")));
}

}  // namespace
}  // namespace cellbed::test
