"""What ships and what the docs show must load."""

import re

from harness import ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def anchors_of(page):
    return [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-"))
            for heading in re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)]


class Docs(Case):
    def test_every_shipped_scenario_loads(self):
        scenarios = sorted((ROOT / "scenarios").glob("*.yaml"))
        self.assertTrue(scenarios)
        for scenario in scenarios:
            with self.subTest(scenario.name):
                self.call("validate", scenario)
                if "\nsweep:" in scenario.read_text():
                    self.call("sweep", scenario, "--set", "run.calls=10")

    def test_every_scenario_in_the_docs_loads(self):
        for table in (ROOT / "scenarios").glob("*.csv"):
            (self.folder / table.name).symlink_to(table)
        blocks = [(page.name, block) for page in PAGES
                  for block in re.findall(r"```yaml\n(.*?)```", page.read_text(), re.DOTALL)]
        self.assertTrue(blocks)
        for page, block in blocks:
            with self.subTest(page, block=block):
                self.call("validate", self.write("block.yaml", block))

    def test_the_commands_of_the_tutorial_work(self):
        text = (ROOT / "docs/guides/tutorial.md").read_text()
        self.write("mine.yaml", re.search(r"```yaml\n(.*?)```", text, re.DOTALL)[1])
        commands = re.findall(r"^cellbed (.*)", text, re.MULTILINE)
        self.assertGreater(len(commands), 5)
        for command in commands:
            with self.subTest(command):
                self.call(*command.replace("run.duration=1h", "run.duration=2m").split())

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text()):
                linked = page.parent / target if target else page
                self.assertTrue(linked.exists(), f"{page.name}: {target}")
                if anchor:
                    self.assertIn(anchor, anchors_of(linked), f"{page.name}: {target}")
