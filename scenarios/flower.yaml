# The Compose demo: a cell and the two rings around it, with the most load at the centre. Live, its
# two days take five hours.
version: 1
network: {layout: sites, file: flower.csv, coverage_radius: 600m, reuse_distance: 2km}
spectrum: {carriers: 70}
traffic:
  erlangs: [   6, 6, 6,
              6, 9, 9, 6,
            6, 9, 12, 9, 6,
              6, 9, 9, 6,
               6, 6, 6]
  holding_time: 2m
policy: {station: en}
run: {duration: 48h, warmup_calls: 300, speedup: 10}
