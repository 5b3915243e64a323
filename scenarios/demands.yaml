# A graph that says what each cell needs. `cellbed plan --fewest-carriers` meets that.
version: 1
network: {layout: graph, file: demands.col}
