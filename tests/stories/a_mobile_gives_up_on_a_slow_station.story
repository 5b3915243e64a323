2 stations in a line, 1 channel each, policy in
hold 1 -> mobiles
call 1 arrives at 1, hearing 2
deliver 1 -> mobiles: offer
expect 1 has 0 free
wait 8s
expect call 1 at 2
expect 1 has 1 free
resume 1 -> mobiles
expect call 1 at 2
