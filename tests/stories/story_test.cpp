// Runs each *.story file in this folder. docs/guides/development.md lists the sentences.

#include <fstream>
#include <functional>
#include <regex>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "input/units.h"
#include "planning/first_plan.h"
#include "tests/stories/stage.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

namespace fs = std::filesystem;
using Words = const std::smatch&;

CellId cell(const std::string& word) { return static_cast<CellId>(std::stoi(word)); }
CallId call(const std::string& word) { return static_cast<CallId>(std::stoi(word)); }
NodeId node(const std::string& word) {
  const auto named = node_named(word);
  return named ? *named : station_of(cell(word));
}
StoryStage::Way way(Words words) { return {node(words[1]), node(words[2])}; }

class Story {
 public:
  explicit Story(const fs::path& path) : path_(path) {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);)
      lines_.push_back(std::regex_replace(line, std::regex(" *#.*"), ""));
    learn_actions();
    learn_expectations();
  }

  void tell() {
    for (std::size_t i = 0; i < lines_.size() && !testing::Test::HasFailure(); ++i) {
      if (lines_[i].empty()) continue;
      const testing::ScopedTrace trace(path_.c_str(), static_cast<int>(i + 1), lines_[i]);
      std::smatch words;
      const auto sentence = std::ranges::find_if(sentences_, [&](const auto& known) {
        return std::regex_match(lines_[i], words, known.first);
      });
      ASSERT_NE(sentence, sentences_.end()) << "this is not a sentence that stories know";
      sentence->second(words);
      stage_->settle();
    }
    for (const Violation& violation : stage_->conclude().violations)
      ADD_FAILURE() << violation.text;
  }

 private:
  void learn(const std::string& pattern, std::function<void(Words)> meaning) {
    sentences_.emplace_back(std::regex(pattern), std::move(meaning));
  }

  void learn_actions() {
    learn(R"((\d+) stations in a line, (\d+) channels? each, policy (\w+)(?:, loads (.+))?)",
          [this](Words words) {
            const LoadedScenario loaded = load(fmt::format(
                "network: {{layout: line, size: [{}], coverage_radius: 1.4}}\n"
                "spectrum: {{channels_per_station: {}}}\npolicy: {{station: {}}}\ntraffic: "
                "{{erlangs: {}}}",
                words.str(1), words.str(2), words.str(3), words[4].matched ? words.str(4) : "1"));
            stage_ = std::make_unique<StoryStage>(loaded.scenario, make_first_plan(loaded));
          });
    learn(R"((\d+) stations in a line, (\d+) carriers?, channels (\S+))", [this](Words words) {
      const LoadedScenario loaded =
          load(fmt::format("network: {{layout: line, size: [{}]}}\nspectrum: {{carriers: {}}}\n"
                           "policy: {{channels: {}}}\ntraffic: {{erlangs: 1}}",
                           words.str(1), words.str(2), words.str(3)));
      stage_ = std::make_unique<StoryStage>(loaded.scenario, make_first_plan(loaded));
    });
    learn(R"((\d+) registers again)", [this](Words words) {
      stage_->queue({node(words[1]), NodeId::controller})
          .emplace_back(Register{name(node(words[1]))});
    });
    learn("(hold|resume) jobs", [this](Words words) { stage_->hold_jobs(words[1] == "hold"); });
    learn(R"(call (\d+) arrives at (\d+)(?:, hearing (\d+))?)", [this](Words words) {
      const double towards = words[3].matched ? std::stoi(words[3]) - std::stoi(words[2]) : 0;
      stage_->place(
          {call(words[1]), {}, cell(words[2]), {0.5 * towards, 0}, holding_time_of(words[1])});
    });
    learn(R"(call \d+ ends)", [this](Words) { stage_->hang_up_next(); });
    learn(R"(wait (\S+))",
          [this](Words words) { stage_->wait(parse_duration(words.str(1)).value()); });
    learn(R"(kill (\w+))", [this](Words words) { stage_->kill(node(words[1])); });
    learn(R"(restart (\w+))", [this](Words words) { stage_->start(node(words[1])); });
    learn(R"(cut (\w+) -- (\w+))",
          [this](Words words) { stage_->cut(node(words[1]), node(words[2])); });
    learn(R"(join (\w+) -- (\w+))",
          [this](Words words) { stage_->join(node(words[1]), node(words[2])); });
    learn(R"(hold (\w+) -> (\w+))", [this](Words words) { stage_->hold(way(words)); });
    learn(R"(resume (\w+) -> (\w+))", [this](Words words) { stage_->resume(way(words)); });
    learn(R"((deliver|drop|repeat|copy|set aside) (\w+) -> (\w+): (\w+))", [this](Words words) {
      const StoryStage::Way held{node(words[2]), node(words[3])};
      std::deque<Message>& queue = stage_->queue(held);
      ASSERT_EQ(queue.empty() ? "nothing" : name(type_of(queue.front())), words.str(4));
      if (words[1] == "set aside" || words[1] == "copy") aside_ = queue.front();
      if (words[1] == "copy") return;
      if (words[1] == "repeat") queue.push_front(Message(queue.front()));
      words[1] == "drop" || words[1] == "set aside" ? queue.pop_front()
                                                    : stage_->deliver_next(held);
    });
    learn(R"(deliver (\w+) -> (\w+): what was set aside)", [this](Words words) {
      stage_->queue(way(words)).push_front(aside_);
      stage_->deliver_next(way(words));
    });
  }

  void learn_expectations() {
    learn(R"(expect call (\d+) on channel (\d+))", [this](Words words) {
      EXPECT_EQ(number(stage_->latest_event_of(call(words[1])).channel), std::stoi(words[2]));
    });
    learn(R"(expect (\d+) retuned)", [this](Words words) {
      EXPECT_EQ(stage_->count_of(EventKind::retuned), std::stoi(words[1]));
    });
    learn(R"(expect call (\d+) (.+))",
          [this](Words words) { EXPECT_EQ(fate_of(call(words[1])), words.str(2)); });
    learn(R"(expect (\d+) has (\d+) free)", [this](Words words) {
      EXPECT_EQ(stage_->status(node(words[1])).report.free_channels, std::stoi(words[2]));
    });
    learn(R"(expect (\d+) believes (\d+) (.+))", [this](Words words) {
      const auto table = stage_->status(node(words[1])).table;
      const auto row = std::ranges::find(table, cell(words[2]), &NodeStatus::TableRow::cell);
      ASSERT_NE(row, table.end());
      EXPECT_EQ(row->report ? fmt::format("has {} free", row->report->free_channels) : "is silent",
                words.str(3));
    });
    learn(R"(expect (\w+) -> (\w+): (.+))", [this](Words words) {
      std::vector<std::string_view> types;
      for (const Message& message : stage_->queue(way(words)))
        types.push_back(name(type_of(message)));
      EXPECT_EQ(types.empty() ? "nothing" : fmt::to_string(fmt::join(types, ", ")), words.str(3));
    });
  }

  /// Handsets hang up in order of time, so a call lasts until the line at which it is to end.
  Duration holding_time_of(const std::string& id) const {
    return Duration{std::ranges::find(lines_, "call " + id + " ends") - lines_.begin()};
  }

  std::string fate_of(CallId id) const {
    const Event& event = stage_->latest_event_of(id);
    if (event.kind == EventKind::offered) return "waiting";
    if (event.channel != Channel::none) return fmt::format("at {}", event.cell);
    return event.cause == Cause::none ? std::string(name(event.kind))
                                      : fmt::format("{}: {}", name(event.kind), name(event.cause));
  }

  fs::path path_;
  std::vector<std::string> lines_;
  std::vector<std::pair<std::regex, std::function<void(Words)>>> sentences_;
  std::unique_ptr<StoryStage> stage_;
  Message aside_;
};

std::vector<std::string> story_names() {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(TESTS_FOLDER "stories")) {
    if (entry.path().extension() == ".story") names.push_back(entry.path().stem());
  }
  return names;
}

class Protocol : public testing::TestWithParam<std::string> {};

TEST_P(Protocol, Story) {
  Story(fs::path(TESTS_FOLDER "stories") / (GetParam() + ".story")).tell();
}

INSTANTIATE_TEST_SUITE_P(, Protocol, testing::ValuesIn(story_names()),
                         [](const auto& info) { return info.param; });

}  // namespace
}  // namespace cellbed::test
