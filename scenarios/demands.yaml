# A graph that says what each cell needs. `cellbed plan --fewest-carriers` meets that, and reads only
# the network. The rest is for a run, which keeps the graph's separations too.
version: 1
network: {layout: graph, file: demands.col}
spectrum: {carriers: 20}
traffic: {erlangs: 1}
