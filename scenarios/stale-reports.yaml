# What old news costs: messages take time, so each ΔL is out of date when it is used.
# Run it with `cellbed sweep`; docs/results/stale-information.md has the result.
version: 1
network: {layout: hex, size: [8, 8], wrap: true, coverage_radius: 1.14}
spectrum: {channels_per_station: 10}
traffic: {erlangs: 8, holding_time: 180s}
policy: {station: en}
protocol: {timeout: 1m}  # Longer than any round trip here, so that nothing times out.
faults:
  - {at: 0s, delay: 1s}
run: {calls: 2000000}
sweep:
  faults.1.links: [backhaul, all]
  faults.1.delay: [0s, 10ms, 100ms, 300ms, 1s, 2s, 3s, 5s, 7s, 10s]
