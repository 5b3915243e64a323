2 stations in a line, 1 channel each, policy in
hold 1 -> mobiles
call 1 arrives at 1
call 2 arrives at 1
call 3 arrives at 1, hearing 2

# All three are offered the one channel. The first to ask gets it, and the others go on.
expect 1 -> mobiles: offer, offer, offer
resume 1 -> mobiles
expect call 1 at 1
expect call 2 blocked: no_channel
expect call 3 at 2
