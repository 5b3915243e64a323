version: 1
network:
  layout: sites
  file: sites.csv
  coverage_radius: 600m
  reuse_distance: 2km
spectrum:
  carriers: 70
  channels_per_carrier: 1
traffic:
  erlangs: [6, 6, 6, 6, 9, 9, 6, 6, 9, 12, 9, 6, 6, 9, 9, 6, 6, 6, 6]
  holding_time: 2m
policy:
  station: en
  channels: fixed
  plan: equal
  method: best
  min_carriers: 0
  tau: 0.1
  zones: overflow
run:
  duration: 48h
  warmup_calls: 300
  speedup: 10
  seed: 1
protocol:
  timeout: 2s
