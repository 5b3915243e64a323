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
  erlangs: [5, 1, 1]
  holding_time: 60s
policy:
  station: en
  channels: lcar
  plan: trfa
  method: best
  min_carriers: 0
  tau: 0.1
  trfa: {trigger: degradation, window: 10m, blocking: 0.005, hysteresis: 0.2}
  zones: overflow
run:
  calls: 24
  warmup_calls: 0
  seed: 1
  speedup: 100
version: 1
protocol:
  timeout: 2s
