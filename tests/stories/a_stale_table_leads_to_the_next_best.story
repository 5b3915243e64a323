3 stations in a line, 2 channels each, policy en
call 1 arrives at 3
call 2 arrives at 1
call 3 arrives at 2, hearing 1
call 4 arrives at 2, hearing 3

hold 1 -> 2
call 5 arrives at 1
expect 2 believes 1 has 1 free
call 6 arrives at 2
expect 1 -> 2: report, reserve_reply
resume 1 -> 2
expect call 3 at 2
expect call 4 at 3
expect call 6 at 2
