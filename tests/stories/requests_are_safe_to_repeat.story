2 stations in a line, 3 channels each, policy en
call 1 arrives at 1, hearing 2
hold mobiles -> 1
hold 1 -> 2
call 2 arrives at 1
deliver mobiles -> 1: offer_request
repeat mobiles -> 1: call_request
deliver mobiles -> 1: call_request
expect 1 -> 2: reserve_request
repeat 1 -> 2: reserve_request
deliver 1 -> 2: reserve_request
repeat mobiles -> 1: release
resume mobiles -> 1
expect call 1 at 2
expect call 2 at 1
expect 1 has 2 free
expect 2 has 2 free
