2 stations in a line, 1 channel each, policy en
call 1 arrives at 1, hearing 2
hold 2 -> 1
call 2 arrives at 1
expect 2 has 0 free

call 1 ends
expect call 2 at 1
expect 2 has 1 free
resume 2 -> 1
expect call 1 completed
