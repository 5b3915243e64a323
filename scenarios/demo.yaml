# What `cellbed run` does with no scenario: 49 stations that share 70 carriers in the 7-cell reuse
# pattern, and relieve each other by induced handoffs. It takes about 20 s.
version: 1
network: {layout: hex, size: [7, 7], coverage_radius: 1.14, reuse_distance: 3}
spectrum: {carriers: 70}
traffic: {erlangs: 8, holding_time: 180s}
policy: {station: en}
run: {calls: 5000, warmup_calls: 1200, seed: 1, speedup: 150}
