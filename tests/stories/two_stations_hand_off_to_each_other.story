2 stations in a line, 3 channels each, policy en
call 1 arrives at 1, hearing 2
call 2 arrives at 2, hearing 1

# Neither hears that the other has filled up, so each takes the other for the emptier one.
hold 1 -> 2
hold 2 -> 1
call 3 arrives at 1
call 4 arrives at 2
call 5 arrives at 1
call 6 arrives at 2
expect 1 -> 2: report, reserve_request
expect 2 -> 1: report, reserve_request

# Neither waits for its own request before it answers the other's.
deliver 1 -> 2: report
deliver 1 -> 2: reserve_request
resume 2 -> 1
resume 1 -> 2
expect call 1 at 2
expect call 2 at 1
expect call 5 at 1
expect call 6 at 2
