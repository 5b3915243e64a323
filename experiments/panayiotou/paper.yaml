version: 1
name: Panayiotou
citation: >-
  C. G. Panayiotou and C. G. Cassandras, "Call Allocation in Cellular Communication Systems with
  Overlapping Coverage", Boston University. Our copy names no journal or conference.

figures:
  - name: figure-2
    title: Blocking at a coverage radius of 1.14
    scenario: &grid ../../scenarios/overlap.yaml
    x: Erlangs a cell
    vary: traffic.erlangs
    values: &loads [6, 7, 7.5, 8, 9, 10]
    curves: &policies
      - {label: fixed, sim: blocking, set: {policy.station: nearest}}
      - {label: DR, sim: blocking, set: {policy.station: dr}}
      - {label: IN, sim: blocking, set: {policy.station: in}}
      - {label: DH, sim: blocking, set: &dh {policy.station: dh}}
      - {label: EN, sim: blocking, set: &en {policy.station: en}}
      - {label: chain (ours), sim: blocking, set: &chain {policy.station: chain}}
      - {label: timid DCA, analyze: dca.timid}
      - {label: aggressive DCA, analyze: dca.aggressive}
      - {label: bound with overlap (ours), analyze: lower_bound}
  - name: figure-3
    title: Blocking at a coverage radius of 1.4
    scenario: *grid
    set: {network.coverage_radius: 1.4, run.calls: 500000}
    x: Erlangs a cell
    vary: traffic.erlangs
    values: [7, 8, 9, 10]
    curves: *policies
  - name: figure-4
    title: Induced handoffs
    scenario: *grid
    x: Erlangs a cell
    y: handoffs a call
    vary: traffic.erlangs
    values: [7, 8, 9, 10]
    sim: induced_handoffs_per_call
    curves:
      - {label: "DH, radius 1.14", set: *dh}
      - {label: "EN, radius 1.14", set: *en}
      - {label: "chain, radius 1.14", set: *chain}
      - {label: "DH, radius 1.4", set: {network.coverage_radius: 1.4, run.calls: 500000, policy.station: dh}}
      - {label: "EN, radius 1.4", set: {network.coverage_radius: 1.4, run.calls: 500000, policy.station: en}}

claims:
  - claim: EN's blocking over DH's, at 8 Erlangs
    printed: below 1
    below: 1
    scenario: *grid
    sim: blocking
    set: *en
    over: {set: *dh}
  - claim: DH's blocking over timid DCA's, at 8 Erlangs
    printed: far below 1
    below: 0.5
    scenario: *grid
    sim: blocking
    set: *dh
    over: {analyze: dca.timid}
  - claim: The load at which EN passes aggressive DCA
    printed: about 7.5
    above: 7
    below: 8
    crossing: [figure-2, EN, aggressive DCA]
  - claim: DH's blocking over aggressive DCA's, at radius 1.4 and 8 Erlangs
    printed: below 1
    below: 1
    scenario: *grid
    sim: blocking
    set: {network.coverage_radius: 1.4, policy.station: dh}
    over: {analyze: dca.aggressive}
  - claim: EN's handoffs over DH's, at radius 1.14
    printed: far below 1
    below: 1
    scenario: *grid
    sim: induced_handoffs_per_call
    set: *en
    over: {set: *dh}
  - claim: The same, at radius 1.4
    printed: far below 1
    below: 1
    scenario: *grid
    sim: induced_handoffs_per_call
    set: {network.coverage_radius: 1.4, policy.station: en}
    over: {set: *dh}
