2 stations in a line, 1 channel each, policy en
call 1 arrives at 1, hearing 2
hold 1 -> mobiles
call 2 arrives at 1
deliver 1 -> mobiles: offer
drop 1 -> mobiles: handoff_command
resume 1 -> mobiles
wait 4s
expect call 1 at 1
expect call 2 blocked: no_channel
expect 2 has 1 free
