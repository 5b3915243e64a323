# The machines of a testbed, for: cellbed deploy hosts SCENARIO --inventory inventory.yaml --out DIR
version: 1
hosts:
  - {name: alpha, address: 10.0.0.1, runs: [controller, observer]}
  - {name: beta, address: 10.0.0.2, runs: [mobiles]}
  - {name: gamma, address: 10.0.0.3, weight: 2}
