2 stations in a line, 1 channel each, policy en
call 1 arrives at 1, hearing 2
expect 2 believes 1 has 0 free

hold 1 -> 2
call 2 arrives at 1
expect 1 -> 2: reserve_request
deliver 1 -> 2: reserve_request
expect call 1 at 2
expect call 2 at 1

# Station 1 is as full as before, so it has nothing to report.
expect 1 -> 2: nothing
