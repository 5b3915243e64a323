2 stations in a line, 1 channel each, policy en
call 1 arrives at 1, hearing 2
hold 1 -> mobiles
call 2 arrives at 1
deliver 1 -> mobiles: offer
expect 1 -> mobiles: handoff_command

call 1 ends
resume 1 -> mobiles
expect call 2 at 1
expect 2 has 1 free
