version: 1
name: Papavassiliou
citation: >-
  S. Papavassiliou, L. Tassiulas and P. Tandon, "Meeting QOS Requirements in a Cellular Network with
  Reuse Partitioning", IEEE Journal on Selected Areas in Communications, 1994.

figures:
  - name: figure-4
    title: 14 inner and 48 outer channels, with 22 % of the calls inner
    scenario: &cell ../../scenarios/two-zones.yaml
    set: &fig4 {traffic.inner_share: 0.22}
    x: &x Erlangs
    vary: &load traffic.erlangs
    values: &loads [35, 40, 45, 50, 55, 60]
    curves: &policies
      - {label: one zone, analyze: equal_plan_blocking, set: &one-zone {spectrum: {channels_per_station: 50}, policy: {}}}
      - {label: "no threshold, outer", analyze: zones_overflow.outer}
      - {label: "no threshold, inner", analyze: zones_overflow.inner}
      - {label: "best threshold, worse zone", analyze: zones_optimal.worse}
  - name: figure-5
    title: 42 inner and 44 outer channels, with half of the calls inner
    scenario: *cell
    set: &fig5 {traffic.inner_share: 0.5, spectrum.inner_channels: 42}
    x: *x
    vary: *load
    values: [50, 60, 70, 80, 90, 100]
    curves: *policies
  - name: figure-6
    title: 7 inner and 49 outer channels, with 5 % of the calls inner
    scenario: *cell
    set: &fig6 {traffic.inner_share: 0.05, spectrum.inner_channels: 7}
    x: *x
    vary: *load
    values: *loads
    curves: *policies
  - name: figure-7
    title: 7 inner and 47 outer channels, with 13 % of the calls inner
    scenario: *cell
    set: &fig7 {traffic.inner_share: 0.13, spectrum.inner_channels: 7, spectrum.reuse_factors: [3, 7]}
    x: *x
    vary: *load
    values: *loads
    curves: *policies
  - name: figure-8
    title: The greatest load at 4 % blocking, by the split of the spectrum
    scenario: *cell
    blocking: 0.04
    x: inner channels
    y: Erlangs
    vary: spectrum.inner_channels
    values: [7, 14, 21, 28, 35, 42, 49, 56, 63]
    analyze: zones_greatest_load.threshold
    curves:
      - {label: half of the calls inner, set: {traffic.inner_share: 0.5}}
      - {label: 22 % inner, set: *fig4}
      - {label: 5 % inner, set: {traffic.inner_share: 0.05}}
  - name: figure-9
    title: The threshold at 51.7 Erlangs, where 39.7 is best
    scenario: &day ../../scenarios/zones-day.yaml
    set: {traffic.periods: [{duration: 1000h, erlangs: 51.7}]}
    x: hours
    x_unit: 3600
    y: T + q
    sim: thresholds
    curves:
      - &paper-10 {label: "the paper's rule, from T = 10", set: &from-10 {policy.adaptive.rule: paper, policy.threshold: 10}}
      - &paper-33 {label: "the paper's rule, from T = 33", set: {policy.adaptive.rule: paper, policy.threshold: 33}}
      - &ours {label: our rule}
  - name: figure-10
    title: The threshold as the load goes from 30 to 51.7 and to 70 Erlangs
    scenario: *day
    x: hours
    x_unit: 3600
    y: T + q
    sim: thresholds
    curves: [*paper-10, *ours]
  - name: figure-10-blocking
    title: Inner blocking as the load goes from 30 to 51.7 and to 70 Erlangs
    scenario: *day
    x: period
    values: [1, 2, 3]
    sim: periods.$x.zones.inner.blocking
    curves:
      - *paper-10
      - *paper-33
      - *ours
      - {label: no threshold, set: {policy.zones: overflow}}

claims:
  - {claim: The inner radius at a reuse factor of 1, printed: 0.22, scenario: *cell, analyze: zone_radii.inner}
  - {claim: The same at a factor of 3, printed: 0.36, scenario: *cell, set: *fig7, analyze: zone_radii.inner}
  - claim: "Fig. 4: the load that two zones gain, at 2 % blocking"
    printed: about 20 %
    above: 17.5
    below: 22.5
    scenario: *cell
    set: *fig4
    analyze: zones_greatest_load.threshold
    over: {analyze: zones_greatest_load.one_zone}
    as: gain
  - claim: "Fig. 4: the threshold's cut in the worse blocking, at 60 Erlangs"
    printed: up to 15 %
    above: 12.5
    below: 17.5
    scenario: *cell
    set: {traffic.inner_share: 0.22, traffic.erlangs: 60}
    analyze: zones_optimal.worse
    over: {analyze: zones_overflow.worse}
    as: cut
  - claim: "Fig. 5: the same, at 90 Erlangs"
    printed: about 40 %
    above: 37.5
    below: 42.5
    scenario: *cell
    set: {traffic.inner_share: 0.5, spectrum.inner_channels: 42, traffic.erlangs: 90}
    analyze: zones_optimal.worse
    over: {analyze: zones_overflow.worse}
    as: cut
  - claim: "Fig. 7 over Fig. 6: the load gained, at 4 % blocking"
    printed: about 5 %
    above: 4
    below: 6
    scenario: *cell
    set: *fig7
    blocking: 0.04
    analyze: zones_greatest_load.threshold
    over: {set: {traffic.inner_share: 0.05, spectrum.reuse_factors: [1, 7]}}
    as: gain
  - {claim: "Fig. 4: the inner channels of the best split", printed: 14, scenario: *cell, set: *fig4, blocking: 0.04, analyze: zones_best_split.inner_channels}
  - {claim: "Fig. 5: the same", printed: 42, scenario: *cell, set: *fig5, blocking: 0.04, analyze: zones_best_split.inner_channels}
  - {claim: The best threshold at 30 Erlangs, printed: 48, scenario: *cell, set: {traffic.erlangs: 30}, analyze: zones_optimal.threshold}
  - {claim: At 51.7 Erlangs, printed: 39.8, scenario: *cell, analyze: zones_optimal.threshold}
  - {claim: At 70 Erlangs, printed: 0, scenario: *cell, set: {traffic.erlangs: 70}, analyze: zones_optimal.threshold}
  - claim: "The adaptive rule, with our guards: inner over outer blocking at 51.7 Erlangs"
    printed: about 1
    above: 0.9
    below: 1.1
    scenario: *day
    set: *from-10
    sim: periods.2.zones.inner.blocking
    over: {sim: periods.2.zones.outer.blocking}
