2 stations in a line, 2 channels each, policy dr
call 1 arrives at 2, hearing 1
expect call 1 at 2
call 2 arrives at 2, hearing 1
expect call 2 at 1
