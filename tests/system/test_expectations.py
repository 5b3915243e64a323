"""A scenario's `expect` section."""

import xml.etree.ElementTree as ElementTree

from harness import Case, sets


class Expectations(Case):
    def sim(self, expect, *flags, status=0):
        return self.json("sim", self.small, *sets(expect=expect), *flags, status=status)

    def test_limits_are_inclusive_and_nest_as_the_result_does(self):
        plain = self.json("sim", self.small)
        self.assertEqual(plain["unmet"], [])
        met = self.sim("{offered: {min: 300, max: 300}, blocked_by_cause: {no_answer: {max: 0}},"
                       " blocking_ci95: [null, {max: 90%}]}")
        self.assertEqual((met["unmet"], met["digest"]), ([], plain["digest"]))

        result = self.sim("{offered: {min: 301, max: 400}, blocking_ci95: {2: {max: 0}},"
                          " handover_failure: {max: 1}}", "--out", self.out, status=1)
        self.assertEqual(result["verdict"], "valid")
        self.assertEqual(result["unmet"], [
            {"figure": "offered", "value": 300, "min": 301},
            {"figure": "blocking_ci95.2", "value": plain["blocking_ci95"][1], "max": 0},
            {"figure": "handover_failure", "value": None, "max": 1}])
        self.assertIn("offered is 300, below the expected min of 301",
                      (self.out / "report.html").read_text())
        self.assertEqual(self.json("check", self.out, status=1)["unmet"], result["unmet"])
        self.call("check", self.out, *sets(expect="null"))

    def test_a_folder_opens_after_its_only_expectation_was_taken_away(self):
        self.sim("{setup_ms: {p50: {min: 5}}}", *sets(expect__setup_ms__p50="null"),
                 "--out", self.out)
        self.call("check", self.out)

    def test_a_live_run_and_each_point_of_a_sweep_are_held_to_them(self):
        live = self.json("run", self.small, *sets(run__calls=20, expect="{offered: {max: 19}}"),
                         status=1)
        self.assertEqual(live["unmet"], [{"figure": "offered", "value": 20, "max": 19}])
        sweep = self.json("sweep", self.small, "--vary", "traffic.erlangs=0.1,20",
                          *sets(expect="{blocking: {max: 0.2}}"), status=1)
        self.assertEqual([len(point["unmet"]) for point in sweep["points"]], [0, 1])

    def test_a_seed_that_misses_one_fails_and_is_shrunk_and_replays(self):
        result = self.json("test", self.small, "--seeds", 10, "--junit", "junit.xml",
                           *sets(expect="{dropped: {max: 0}}"), status=1)
        self.assertEqual((result["failed"] > 0, result["unknown"]), (True, 0))
        first = result["failures"][0]
        self.assertEqual(first["unmet"][0]["figure"], "dropped")
        self.assertEqual(first["replay"].count("{at:"), 1)
        replay = self.call("-c", first["replay"], program="/bin/sh", status=1)
        self.assertIn("above the expected max of 0", replay.stdout)
        failures = ElementTree.parse(self.folder / "junit.xml").findall(".//failure")
        self.assertEqual(len(failures), result["failed"])
        self.assertIn("dropped is", failures[0].get("message"))

    def test_a_mistake_is_refused_before_anything_runs(self):
        for expect, words in (("{blockng: {max: 1}}", "did you mean blocking?"),
                              ("{blocking: 0.2}", "expected its limits"),
                              ("{blocking: {}}", "expected its limits"),
                              ("{blocking: {mx: 1}}", "expected its limits"),
                              ("{blocking: {max: null}}", "min, max or both"),
                              ("{blocking: {min: 2, max: 1}}", "no figure can meet"),
                              ("{setup_ms: {max: 1}}", "give limits for its parts"),
                              ("{setup_ms: {p98: {max: 1}}}", "setup_ms has no 'p98'"),
                              ("{digest: {max: 1}}", "is not a number"),
                              ("{periods: {1: {blocking: {max: 1}}}}", "has no 'periods'"),
                              ("5", "expected limits for figures")):
            for command in ("validate", "sim", "test"):
                with self.subTest(expect, command=command):
                    refused = self.call(command, self.small, *sets(expect=expect), status=2)
                    self.assertIn(words, refused.stderr)
        self.assertFalse((self.folder / "runs").exists())
