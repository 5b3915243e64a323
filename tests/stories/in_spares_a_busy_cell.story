# Both stations are empty, so dr would take the nearest. But station 1 will need its channels.
2 stations in a line, 4 channels each, policy in, loads [6, 1]
call 1 arrives at 1, hearing 2
expect call 1 at 2
