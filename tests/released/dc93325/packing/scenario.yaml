network:
  layout: line
  size: [3]
  coverage_radius: 1.3
  wrap: false
  reuse_distance: 2
spectrum:
  carriers: 6
  channels_per_carrier: 1
traffic:
  erlangs: 2
  holding_time: 60s
policy:
  station: en
  channels: pack
  plan: equal
  method: best
  min_carriers: 0
  tau: 0.1
  pack: {chain: 3, move_price: 5}
  zones: overflow
run:
  calls: 24
  warmup_calls: 0
  speedup: 100
  seed: 1
faults:
  - {at: 1m, for: 30s, kill: [2]}
version: 1
protocol:
  timeout: 2s
