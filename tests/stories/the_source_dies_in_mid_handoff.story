2 stations in a line, 1 channel each, policy en
call 1 arrives at 1, hearing 2
hold mobiles -> 2
call 2 arrives at 1
kill 1
expect call 2 blocked: no_answer
resume mobiles -> 2
expect call 1 at 2
