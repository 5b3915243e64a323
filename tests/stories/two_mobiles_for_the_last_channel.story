3 stations in a line, 1 channel each, policy in
call 1 arrives at 3
hold 2 -> mobiles
call 2 arrives at 2, hearing 3
call 3 arrives at 2, hearing 3
call 4 arrives at 2, hearing 1

# All three are offered the one channel. The first to ask gets it, and the others go on.
expect 2 -> mobiles: offer, offer, offer
resume 2 -> mobiles
expect call 2 at 2
expect call 3 blocked: no_channel
expect call 4 at 1
