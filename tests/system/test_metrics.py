"""A real Prometheus on a run."""

import json
import urllib.parse
import urllib.request

import yaml

from deployed import shell
from harness import PATIENCE, TOOLS
from watched import WatchedCase


def fetch(url):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    return opener.open(url, timeout=PATIENCE).read().decode()


class Metrics(WatchedCase):
    def query(self, expression):
        try:
            answer = fetch(f"http://{self.server}/api/v1/query?query="
                           + urllib.parse.quote(expression))
        except OSError:
            return []
        return [float(result["value"][1]) for result in json.loads(answer)["data"]["result"]]

    def test_prometheus_scrapes_every_process_and_promtool_has_no_complaint(self):
        self.start_watched()
        config = self.out / "prometheus.yml"
        self.server = self.free_address()
        self.start(f"--config.file={config}", f"--web.listen-address={self.server}",
                   "--storage.tsdb.path=tsdb", program=TOOLS / "prometheus")
        jobs = yaml.safe_load(config.read_text())["scrape_configs"]
        targets = [entry["targets"][0] for job in jobs for entry in job["static_configs"]]
        self.assertEqual(len(targets), 9)
        for target in targets:
            shell(TOOLS / "promtool", "check", "metrics", input=fetch(f"http://{target}/metrics"))

        self.wait_for(lambda: self.query("sum(up)") == [9])
        self.wait_for(lambda: self.query("sum(cellbed_channels)") == [30])
        for expression in ('cellbed_calls_total{outcome="blocked",cause="no_channel"}',
                           "cellbed_handoffs_total", "cellbed_call_setup_seconds_count"):
            self.wait_for(lambda: len(self.query(f"{expression} > 0")) == 2)
        self.act("kill", cell=2)
        self.wait_for(lambda: self.query('cellbed_peer_up{node="mobiles",peer="station-2"}') == [0])
