# Two cells that share two channels.
version: 1
network: {layout: line, size: [2], reuse_distance: 2}
spectrum: {carriers: 2}
traffic: {erlangs: 1}
