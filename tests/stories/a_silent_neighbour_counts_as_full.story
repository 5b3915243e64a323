2 stations in a line, 2 channels each, policy en
call 1 arrives at 1, hearing 2
hold 1 -> 2
call 2 arrives at 1
expect call 2 waiting

wait 2s
expect call 2 at 1
expect 1 believes 2 is silent
call 3 arrives at 1
expect call 3 blocked: no_channel

resume 1 -> 2
expect 1 believes 2 has 2 free
