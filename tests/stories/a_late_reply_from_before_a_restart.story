2 stations in a line, 1 channel each, policy en
call 1 arrives at 1, hearing 2
hold 2 -> 1
call 2 arrives at 1
set aside 2 -> 1: reserve_reply

# Station 2 forgets its promise, and gives the channel to another call.
kill 2
expect call 2 blocked: no_channel
restart 2
deliver 2 -> 1: report
call 3 arrives at 2

# Station 1 tries the same handoff again, and must not take the old yes for an answer to that.
call 4 arrives at 1
deliver 2 -> 1: what was set aside
expect call 4 waiting
resume 2 -> 1
expect call 1 at 1
expect call 3 at 2
expect call 4 blocked: no_channel
