"""A live run with its dashboard."""

import http.client
import json
import re

from harness import PATIENCE, Case, sets


class WatchedCase(Case):
    def start_watched(self, *flags):
        self.address = self.free_address()
        run = self.start("run", self.small, "--json", "--out", self.out,
                         "--dashboard", self.address,
                         *sets(run__calls=10**7, run__warmup_calls=0, run__speedup=50), *flags)
        found = self.wait_for(lambda: re.search(r"Dashboard: (\S+#token=(\w+))\n",
                                                run.log.read_text()))
        self.url, self.token = found.groups()
        self.wait_for(lambda: self.get("/state")["offered"] > 0)
        return run

    def ask(self, path, body=None, **headers):
        connection = http.client.HTTPConnection(self.address, timeout=PATIENCE)
        try:
            connection.request("GET" if body is None else "POST", path, body, headers)
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()

    def get(self, path):
        status, text = self.ask(path)
        self.assertEqual(status, 200, text)
        return json.loads(text)

    def act(self, action, status=200, **fields):
        answer = self.ask("/control", json.dumps({"action": action, **fields}),
                          Authorization=f"Bearer {self.token}")
        self.assertEqual(answer[0], status, answer[1])

    def await_more_calls(self, count):
        enough = self.get("/state")["offered"] + count
        self.wait_for(lambda: self.get("/state")["offered"] >= enough)
