"""Past a limit comes a quick and clear refusal, in little memory."""

import gzip
import json
import resource
import subprocess

from harness import BIN, PATIENCE, Case, sets

SITES = sets(network="{layout: sites, file: sites.csv, coverage_radius: 100km}")


class Limits(Case):
    def capped(self, *words, status=2, **caps):
        """With 10 s of processor time and 1.5 GiB."""
        def cap():
            for name, most in {"CPU": 10, "DATA": 1536 << 20, **caps}.items():
                resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (most, most))
        done = subprocess.run([BIN / "cellbed", *map(str, words)], cwd=self.folder, text=True,
                              capture_output=True, preexec_fn=cap, timeout=PATIENCE)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr

    def test_sizes(self):
        for settings, words in (
                ({"network__size": [900000, 900000]}, "network.size"),
                ({"network__size": [400, 400]}, "limit of 100,000"),
                ({"network__size": [300, 300], "network__reuse_distance": 100}, "pairs of cells"),
                ({"spectrum__carriers": 10**9}, "to 10,000"),
                ({"network__size": [300, 300], "spectrum__carriers": 9000}, "limit of 20,000,000")):
            self.assertIn(words, self.capped("sim", self.small, *sets(**settings)))

    def test_thousands_of_cells_are_within_them(self):
        self.capped("sim", self.small, "--out", self.out, *sets(network__size=[50, 40]), status=0)
        self.assertEqual(json.loads((self.out / "summary.json").read_text())["offered"], 300)

    def test_yaml(self):
        laughs = "a0: &a0 [x]\n" + "".join(
            f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12))
        long_words = f"a: &a {'x' * 10**6}\nb: [{'*a, ' * 10**5}]\n"
        for text, words in ((laughs, "once aliases are expanded"),
                            (long_words, "once aliases are expanded"),
                            ("a: " + "[" * 10**5, "nested 16 deep"),
                            ("a: &a [*a]", "inside its own anchor"),
                            (",", "not valid YAML"),
                            (f"a: [{'1,' * 3 * 10**6}]", "1,000,000 values"),
                            ("#" * (9 << 20), "limit of 8 MiB")):
            self.assertIn(words, self.capped("validate", self.write("big.yaml", text)))

    def test_tables(self):
        many = "lat,lon\n" + "".join(f"{i * 1e-6:.6f},1\n" for i in range(100001))
        for content, words in ((gzip.compress(b"1" * (1 << 20)) * 600, "limit of 512 MiB"),
                               (many.encode(), "network.box"),
                               (many[:200000].rsplit("\n", 1)[0].encode(), "pairs of cells"),
                               (b"," * 10**7, "limit of 200,000 fields"),
                               (b"lat,lon\n" + b"x,y\n" * 10**7, "at least"),
                               (b"[" * 10**6, "nested deeper")):
            (self.folder / "sites.csv").write_bytes(content)
            self.assertIn(words, self.capped("validate", self.small, *SITES))

        self.write("loads.csv", "time,all\n2030-01-01 00:00:00,1\n2030-01-01 00:00:01,1\n"
                                "2031-01-01 00:00:00,1\n")
        self.assertIn("traffic.from", self.capped("validate", self.small,
                                                  *sets(traffic="{file: loads.csv}")))

    def test_more_processes_than_this_machine_can_run(self):
        self.assertIn("1,000 that one machine runs live",
                      self.capped("run", self.small, *sets(network__size=[40, 40])))
        self.assertIn("ulimit -n allows (100)",
                      self.capped("run", self.small, *sets(network__size=[8, 8]), NOFILE=100))
        self.assertFalse((self.folder / "runs").exists())

    def test_a_disk_that_fills_spoils_no_earlier_run(self):
        earlier = self.folder / self.json("sim", self.small)["folder"]
        before = {path: path.read_bytes() for path in earlier.iterdir()}
        for verb, room in (("sim", 0), ("sim", 4000), ("run", 4000), ("run", 60000)):
            self.assertRegex(self.capped(verb, self.small, status=3, FSIZE=room),
                             "cannot (write|use the store)")
        self.assertIn("cannot create the run folder",
                      self.capped("sim", self.small, "--out", "/proc/out", status=3))
        self.assertEqual({path: path.read_bytes() for path in earlier.iterdir()}, before)
        self.assertEqual(self.processes_of_this_test(), [])
        self.call("check", earlier)
