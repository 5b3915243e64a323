# Call 2 is in the overlap, but station 2 serves it, so it gives station 1 nothing to hand off.
2 stations in a line, 2 channels each, policy en
call 1 arrives at 1
call 2 arrives at 1, hearing 2
expect call 2 at 2
call 3 arrives at 1
call 4 arrives at 1
expect call 4 blocked: no_channel
expect 2 has 1 free
