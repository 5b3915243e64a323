# Half an hour with one fault of each kind. Live it takes 20 s.
version: 1
network: {layout: hex, size: [4, 3], coverage_radius: 1.25, reuse_distance: 2}
spectrum: {carriers: 24}
traffic: {erlangs: 6, holding_time: 90s}
policy: {station: en}
faults:
  - {at: 3m, for: 5m, kill: [6]}
  - {at: 6m, for: 4m, kill: [controller]}
  - {at: 11m, for: 3m, pause: [7]}
  - {at: 15m, for: 9m, partition: [1, 5], direction: inbound}
  - {at: 20m, for: 6m, delay: 400ms, jitter: 300ms}
  - {at: 25m, reset: [2, 3]}
run: {duration: 30m, warmup_calls: 0, speedup: 90}
