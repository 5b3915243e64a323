2 stations in a line, 1 channel each, policy en
call 1 arrives at 1, hearing 2
hold 2 -> 1
call 2 arrives at 1
cut 1 -- 2
expect call 2 blocked: no_channel
wait 5s
expect 2 has 0 free
wait 1s
expect 2 has 1 free
