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
  periods: [{duration: 1h, erlangs: [5, 1, 1]}, {duration: 1h, erlangs: [1, 5, 1]}]
  holding_time: 180s
policy:
  station: en
  channels: fixed
  plan: equal
  method: best
  min_carriers: 0
  tau: 0.1
  zones: overflow
run:
  calls: 24
  warmup_calls: 0
  seed: 1
  speedup: 100
version: 1
protocol:
  timeout: 2s
