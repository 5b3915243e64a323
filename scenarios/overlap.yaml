# The network of Panayiotou and Cassandras: 64 cells on a torus, 10 channels for each station, and
# coverage that reaches a little into the next cells. `cellbed sweep` compares the six policies.
version: 1
network:
  layout: hex
  size: [8, 8]
  wrap: true
  coverage_radius: 1.14
spectrum:
  channels_per_station: 10
traffic:
  erlangs: 8
policy:
  station: en
run:
  calls: 1000000
sweep:
  policy.station: [nearest, dr, in, dh, en, chain]
  traffic.erlangs: [7, 8, 9, 10]
