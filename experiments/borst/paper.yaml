version: 1
name: Borst
citation: >-
  S. Borst and P. Whiting, "Achievable Performance of Dynamic Channel Assignment Schemes Under Varying
  Reuse Constraints", IEEE Transactions on Vehicular Technology, 2000.

figures:
  - name: figure-3
    title: What two streams of 1 Erlang can carry on two channels
    scenario: pair.yaml
    x: Erlangs of the first stream
    y: Erlangs of the second
    curves:
      - {label: the Erlang bound allows, analyze: carried_region.erlang_bound}
      - {label: trunk reservation achieves, analyze: carried_region.achievable}
  - name: figure-6
    title: The strip, with 10 channels
    scenario: &line line.yaml
    x: &x Erlangs a cell
    vary: &load traffic.erlangs
    values: &loads [2, 2.5, 3, 3.5, 4, 4.5, 5]
    curves:
      - &fca {label: FCA, analyze: infinite_fixed.blocking}
      - &mp {label: MP, analyze: infinite_mp.blocking}
      - {label: "reward bound, 4 cells", analyze: infinite_more_cliques.blocking}
      - {label: "reward bound, 3 cells", analyze: infinite_two_cliques.blocking}
      - &erlang {label: Erlang bound, analyze: infinite_erlang_bound}
  - name: figure-7
    title: The best reward for the edge cells of three on the strip
    scenario: *line
    x: *x
    y: y*
    vary: *load
    values: [1, 2, 3, 4, 5, 7, 10, 15, 20, 30]
    curves:
      - {label: y*, analyze: infinite_two_cliques.y}
  - name: figure-8
    title: The hexagonal grid, with 15 channels
    scenario: &torus torus.yaml
    x: *x
    vary: *load
    values: *loads
    curves:
      - *fca
      - &cmp {label: CMP, sim: blocking}
      - {label: "reward bound, 4 cells", analyze: infinite_two_cliques.blocking}
      - *erlang
  - name: figure-9
    title: The hexagonal grid, with 6 channels
    scenario: *torus
    set: &six {spectrum.carriers: 6}
    x: *x
    vary: *load
    values: [0.5, 0.75, 1, 1.5, 2]
    curves:
      - *fca
      - *cmp
      - {label: "reward bound, 7 cells", analyze: infinite_more_cliques.blocking}
      - *erlang
  - name: figure-10
    title: The strip with varying reuse
    scenario: *line
    set: &varying {traffic.inner_share: 0.3}
    x: *x
    vary: *load
    values: *loads
    curves:
      - *fca
      - *mp
      - &two {label: "reward bound, two cliques", analyze: infinite_two_cliques.blocking}
      - &one {label: "reward bound, one clique", analyze: infinite_one_clique.blocking}
      - *erlang
  - name: figure-11
    title: Each zone on the strip
    scenario: *line
    set: *varying
    x: *x
    vary: *load
    values: *loads
    curves:
      - &fca-outer {label: "FCA, outer", analyze: infinite_fixed.outer}
      - &fca-inner {label: "FCA, inner", analyze: infinite_fixed.inner}
      - {label: "MP, outer", analyze: infinite_mp.outer}
      - {label: "MP, inner", analyze: infinite_mp.inner}
  - name: figure-12
    title: The schemes in between, on the strip
    scenario: *line
    set: *varying
    x: *x
    vary: *load
    values: *loads
    curves:
      - *fca
      - {label: approach i, analyze: infinite_borrowing.blocking}
      - {label: approach ii, analyze: infinite_layers.blocking}
      - *mp
  - name: figure-13
    title: The hexagonal grid with varying reuse
    scenario: *torus
    set: *varying
    x: *x
    vary: *load
    values: &grid-loads [3, 3.5, 4, 5, 6]
    curves: [*fca, *cmp, *two, *one, *erlang]
  - name: figure-14
    title: Each zone on the hexagonal grid
    scenario: *torus
    set: *varying
    x: *x
    vary: *load
    values: *grid-loads
    curves:
      - *fca-outer
      - *fca-inner
      - {label: "CMP, outer", sim: zones.outer.blocking}
      - {label: "CMP, inner", sim: zones.inner.blocking}
  - name: figure-15
    title: Efficiency and fairness as the spectrum grows
    scenario: *line
    set: {traffic.inner_share: 0.3, traffic.erlangs: 10}
    x: Erlangs a cell for each channel
    vary: traffic.scale
    values: [0.5, 0.6, 0.8, 1, 1.5, 2, 3, 4, 5]
    curves:
      - {label: the best fair scheme, analyze: infinite_asymptotes.least_fair}
      - {label: MP, analyze: infinite_asymptotes.packing}
      - {label: the best scheme, analyze: infinite_asymptotes.least}

claims:
  - {claim: "Three cells: Erlang bound", printed: 0.143, scenario: *line, analyze: erlang_bound_on_cliques}
  - {claim: "Three cells: with single cells", printed: 0.149, scenario: *line, analyze: erlang_bound}
  - {claim: "Three cells: reward bound", printed: 0.200, scenario: *line, analyze: clique_reward_bound}
  - {claim: "Three cells: optimum", printed: 0.215, scenario: *line, analyze: optimal_blocking}
  - {claim: "Uneven loads: Erlang bound", printed: 0.192, scenario: *line, set: &uneven {traffic.erlangs: [4, 5, 6]}, analyze: erlang_bound}
  - {claim: "Uneven loads: reward bound", printed: 0.215, scenario: *line, set: *uneven, analyze: clique_reward_bound}
  - {claim: "Uneven loads: optimum", printed: 0.225, scenario: *line, set: *uneven, analyze: optimal_blocking}
  - {claim: "Four cells: Erlang bound", printed: 0.13524, scenario: &four four-cells.yaml, analyze: erlang_bound_on_cliques}
  - {claim: "Four cells: with single cells", printed: 0.13528, scenario: *four, analyze: erlang_bound}
  - {claim: "Four cells: reward bound", printed: 0.171, scenario: *four, analyze: clique_reward_bound}
  - {claim: "Four cells: optimum", printed: 0.18579, scenario: *four, analyze: optimal_blocking}
  - {claim: "Uneven loads: reward bound", printed: 0.149, scenario: *four, set: &skewed {traffic.erlangs: [5, 3, 5, 7]}, analyze: clique_reward_bound}
  - {claim: "Uneven loads: optimum", printed: 0.160, scenario: *four, set: *skewed, analyze: optimal_blocking}
  - claim: "Strip: MP above the 4-cell bound, at 4 Erlangs"
    printed: close
    below: 10
    scenario: *line
    set: {traffic.erlangs: 4}
    analyze: infinite_mp.blocking
    over: {analyze: infinite_more_cliques.blocking}
    as: gain
  - claim: "Strip: y* in heavy traffic"
    printed: 0.25
    scenario: *line
    set: {traffic.erlangs: 30}
    analyze: infinite_two_cliques.y
  - claim: "Grid: CMP above the 7-cell bound, at 1.5 Erlangs"
    printed: close
    below: 10
    scenario: *torus
    set: {spectrum.carriers: 6, traffic.erlangs: 1.5}
    sim: blocking
    over: {analyze: infinite_more_cliques.blocking}
    as: gain
  - claim: "Varying reuse: MP's outer blocking over its inner, at 3 Erlangs"
    printed: about 2
    above: 1.5
    below: 2.5
    scenario: *line
    set: &light {traffic.inner_share: 0.3, traffic.erlangs: 3}
    analyze: infinite_mp.outer
    over: {analyze: infinite_mp.inner}
  - claim: Approach i's blocking over approach ii's
    printed: similar
    above: 0.9
    below: 1.1
    scenario: *line
    set: *light
    analyze: infinite_borrowing.blocking
    over: {analyze: infinite_layers.blocking}
  - claim: "Grid with varying reuse: the Erlang bound by its formula, at 5 Erlangs"
    printed: 0.1053
    scenario: *torus
    set: {traffic.inner_share: 0.3, traffic.erlangs: 5}
    analyze: infinite_erlang_bound
  - claim: MP's limit by its formula, at 2 Erlangs a channel
    printed: 0.325
    scenario: *line
    set: {traffic.inner_share: 0.3, traffic.erlangs: 20}
    analyze: infinite_asymptotes.packing
