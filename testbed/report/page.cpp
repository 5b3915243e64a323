#include "testbed/report/page.h"

#include <fmt/core.h>

#include "base/write_file.h"
#include "input/text_file.h"
#include "testbed/run_folder/run_folder.h"

namespace cellbed {
namespace {

constexpr const char* kStyle = R"(
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1b2029; --faint: #5b6472;
  --line: #dfe3e8; --good: #0b7a55; --bad: #c2410c; }
@media (prefers-color-scheme: dark) { :root { --page: #0f1319; --card: #181e27; --ink: #e6e9ee;
  --faint: #9aa4b2; --line: #2b3441; --good: #4ad6a2; --bad: #ff9257; } }
body { margin: 0 auto; max-width: 72rem; padding: 1.5rem; background: var(--page); color: var(--ink);
  font: 15px/1.5 Inter, system-ui, sans-serif; }
h1 { margin: 0; font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { margin: 2rem 0 .6rem; font-size: 1.1rem; }
p { margin: .3rem 0 1rem; max-width: 50rem; color: var(--faint); }
.verdict { display: inline-block; padding: .2rem .9rem; border: 2px solid; border-radius: 1rem;
  color: var(--bad); font-weight: 600; }
.verdict.fine { color: var(--good); }
.tiles { display: grid; gap: .75rem; grid-template-columns: repeat(auto-fit, minmax(11rem, 1fr)); }
.tiles div, .table, pre { padding: .75rem 1rem; border: 1px solid var(--line); border-radius: .6rem;
  background: var(--card); overflow-x: auto; }
.tiles b { display: block; font-size: 1.6rem; }
.tiles span { color: var(--faint); font-size: .85rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem 1.5rem .2rem 0; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid var(--line); color: var(--faint); font-weight: 500; }
.figures { display: grid; gap: .75rem; grid-template-columns: repeat(auto-fit, minmax(min(30rem, 100%), 1fr)); }
figure { margin: 0; border: 1px solid var(--line); border-radius: .6rem; background: #fff;
  overflow: hidden; text-align: center; }
svg { max-width: 100%; height: auto; font-family: inherit; }
)";

}  // namespace

Page::Page(std::string title, std::string_view subtitle) : title_(std::move(title)) {
  body_ = fmt::format("<h1>{}</h1>\n", xml_escaped(title_));
  paragraph(subtitle);
}

void Page::verdict(ExitStatus status, std::string_view text) {
  body_ += fmt::format("<p class=\"verdict{}\">{}</p>\n", status == kFine ? " fine" : "",
                       xml_escaped(text));
}

void Page::tiles(std::span<const Tile> tiles) {
  body_ += "<div class=\"tiles\">\n";
  for (const auto& [label, value, remark] : tiles)
    body_ += fmt::format("<div><span>{}</span><b>{}</b><span>{}</span></div>\n", xml_escaped(label),
                         xml_escaped(value), xml_escaped(remark));
  body_ += "</div>\n";
}

void Page::heading(std::string_view text) {
  body_ += fmt::format("<h2>{}</h2>\n", xml_escaped(text));
}

void Page::paragraph(std::string_view text) {
  body_ += fmt::format("<p>{}</p>\n", xml_escaped(text));
}

void Page::listing(std::string_view text) {
  body_ += fmt::format("<pre>{}</pre>\n", xml_escaped(text));
}

void Page::table(const std::vector<TableRow>& rows, bool has_headings) {
  body_ += "<div class=\"table\"><table>\n";
  for (const TableRow& row : rows) {
    const char* tag = has_headings && &row == &rows.front() ? "th" : "td";
    body_ += "<tr>";
    for (const std::string& field : row)
      body_ += fmt::format("<{0}>{1}</{0}>", tag, xml_escaped(field));
    body_ += "</tr>\n";
  }
  body_ += "</table></div>\n";
}

void Page::figures(std::span<const std::string> drawings) {
  body_ += "<div class=\"figures\">\n";
  for (const std::string& drawing : drawings)
    body_ += fmt::format("<figure>{}</figure>\n", drawing);
  body_ += "</div>\n";
}

void Page::write_into(const std::filesystem::path& folder) {
  for (const auto& [file, title] :
       {std::pair{kCommandFile, "To repeat it"}, std::pair{kScenarioFile, "The scenario"}}) {
    if (!std::filesystem::exists(folder / file)) continue;
    heading(title);
    listing(read_text_file(folder / file));
  }
  write_file(
      folder / "report.html",
      fmt::format("<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                  "style-src 'unsafe-inline'\">\n"
                  "<title>{} · cellbed</title>\n<style>{}</style>\n{}</html>\n",
                  xml_escaped(title_), kStyle, body_));
}

}  // namespace cellbed
