"""cellbed run, with real processes."""

import json
import signal

from harness import ROOT, Case, count, events, sets


class LiveRun(Case):
    def test_a_run_leaves_a_history_that_checks_again(self):
        result = self.json("run", self.small, "--out", self.out)
        self.assertEqual((result["offered"], result["verdict"]), (300, "valid"))
        self.assertGreater(result["induced_handoffs_per_call"], 0)
        self.assertGreater(result["setup_ms"]["p50"], 0)
        self.assertIn("link to controller is up", (self.out / "logs/station-6.log").read_text())
        self.assertEqual(self.processes_of_this_test(), [])
        exits = [event for event in events(self.out, "launcher") if event["event"] == "exited"]
        self.assertEqual([event.get("cause", "clean") for event in exits], ["clean"] * 8)
        self.assertEqual(self.json("check", self.out)["digest"], result["digest"])

        history = self.out / "history/station-2.1.jsonl"
        history.write_text("".join(history.read_text().splitlines(keepends=True)[:-1]))
        self.assertEqual(self.json("check", self.out, status=3)["verdict"], "unknown")

    def test_lockstep_decides_every_call_as_the_simulator_does(self):
        for policy in ("nearest", "dr", "dh", "in", "en"):
            flags = sets(policy__station=policy, traffic__erlangs=[7, 3, 4, 2, 6, 4])
            live = self.json("run", self.small, "--lockstep", *flags)
            simulated = self.json("sim", self.small, *flags)
            for field in ("digest", "offered", "blocked", "induced_handoffs_per_call"):
                self.assertEqual(live[field], simulated[field], policy)

    def test_it_says_when_the_machine_cannot_keep_up(self):
        done = self.call("run", self.small, "--json", *sets(run__speedup=1e6, run__calls=5000))
        self.assertFalse(json.loads(done.stdout)["kept_up"])
        self.assertIn("could not keep up", done.stderr)

    def start_endless_run(self, *flags):
        run = self.start("run", self.small, "--json", "--out", self.out, *flags,
                         *sets(run__calls=10**7, run__warmup_calls=0))
        self.wait_for(lambda: count(self.out, "mobiles", "connected") >= 20)
        return run

    def test_an_interrupt_gives_the_result_so_far(self):
        run = self.start_endless_run()
        run.send_signal(signal.SIGINT)
        result = json.loads(self.finish(run))
        self.assertEqual((result["interrupted"], result["verdict"]), (True, "valid"))
        self.assertGreaterEqual(result["offered"], 20)
        self.assertEqual(self.processes_of_this_test(), [])

    def test_no_child_or_grandchild_outlives_a_killed_launcher(self):
        command = f"sleep 600 & {ROOT}/examples/python-station/run"
        run = self.start_endless_run("--station-command", command, "--station-cells", "2")
        self.assertIn(["sleep", "600", ""], self.processes_of_this_test())
        run.kill()
        self.wait_for(lambda: self.processes_of_this_test() == [])
        self.assertEqual(self.json("check", self.out, status=3)["verdict"], "unknown")
