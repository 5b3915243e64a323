3 stations in a line, 1 channel each, policy dh
call 1 arrives at 1
call 2 arrives at 2, hearing 3
call 3 arrives at 1, hearing 2
expect call 3 blocked: no_channel

call 4 arrives at 2, hearing 1
expect call 2 at 3
expect call 4 at 2
