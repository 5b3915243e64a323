"""What ships and what the docs show must load."""

import re

from harness import ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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
        (self.folder / "sites.csv").symlink_to(ROOT / "scenarios/sites.csv")
        blocks = [(page.name, block) for page in PAGES
                  for block in re.findall(r"```yaml\n(.*?)```", page.read_text(), re.DOTALL)]
        self.assertTrue(blocks)
        for page, block in blocks:
            with self.subTest(page, block=block):
                self.call("validate", self.write("block.yaml", block))

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
