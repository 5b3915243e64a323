# A made-up town of 24 masts. Point `file` at any table with a latitude and a longitude column.
version: 1
network:
  layout: sites
  file: sites.csv
  coverage_radius: 250m
  reuse_distance: 500m
spectrum: {carriers: 48}
traffic: {erlangs: 4, holding_time: 2m}
policy: {station: en}
run: {calls: 2000, speedup: 150}
