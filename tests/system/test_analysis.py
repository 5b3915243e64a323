"""cellbed analyze, cellbed reproduce, and the installed library."""

import os
import subprocess

from harness import Case, ROOT, sets


class Analysis(Case):
    def test_every_shipped_scenario_has_each_field_or_a_reason(self):
        for scenario in sorted((ROOT / "scenarios").glob("*.yaml")):
            with self.subTest(scenario.name):
                result = self.json("analyze", scenario, "--effort", 0.02)
                absent = {key for key, value in result.items() if value is None}
                self.assertEqual(absent, set(result["reasons"]))
                self.assertGreater(result["channels_needed"], 0)

    def test_it_says_what_is_out_of_reach(self):
        text = self.call("analyze", ROOT / "scenarios/packing.yaml", "--effort", 0.1).stdout
        self.assertRegex(text, "optimal admission policy +out of reach: .*independent sets")
        refused = self.call("analyze", self.small, "--period", 2, status=2)
        self.assertIn("has 1 period", refused.stderr)

    def test_runs_and_sweeps_state_a_bound_or_why_not(self):
        result = self.json("sweep", self.small, *sets(policy__station="nearest"),
                           "--vary", "mobility=null,{model: cells}")
        still, moving = result["points"]
        self.assertGreater(still["lower_bound"], 0)
        self.assertIsNone(moving["lower_bound"])
        self.assertEqual(moving["lower_bound_reason"], "calls move")

    def test_an_installation_has_the_library_and_the_experiments(self):
        def run(*words):
            return subprocess.run([str(word) for word in words], check=True, text=True,
                                  cwd=self.folder, capture_output=True).stdout

        prefix, build = self.folder / "prefix", self.folder / "example"
        run("cmake", "--install", os.environ["CELLBED_BUILD"], "--prefix", prefix)
        run("cmake", "-G", "Ninja", "-S", prefix / "share/cellbed/examples/analysis", "-B", build,
            f"-DCMAKE_PREFIX_PATH={prefix}")
        run("cmake", "--build", build)
        self.assertIn("optimal policy   0.21526", run(build / "three_cells"))
        for header in (prefix / "include/cellbed").iterdir():
            run("c++", "-std=c++20", "-fsyntax-only", "-xc++", f"-I{prefix}/include", header)
        self.assertRegex(run(prefix / "bin/cellbed", "reproduce", "papavassiliou", "--quick"),
                         r"At 51.7 Erlangs +39.8 +39.684 +NO")

    def test_the_docs_have_every_claim_of_the_quick_reproduction(self):
        result = self.json("reproduce", "--quick", "--out", self.out)
        page = (ROOT / "docs/results/reproduction.md").read_text()
        self.assertEqual(len({claim["paper"] for claim in result["claims"]}), 5)
        for claim in result["claims"]:
            self.assertIn(f"| {claim['claim']} | {claim['printed']} |", page)
        for plot in result["plots"]:
            self.assertIn("<polyline", (self.out / plot).read_text())
