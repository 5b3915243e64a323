2 stations in a line, 1 channel each, policy nearest
call 1 arrives at 1
call 2 arrives at 1, hearing 2
expect call 2 blocked: no_channel
expect 2 has 1 free
