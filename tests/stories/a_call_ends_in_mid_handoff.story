2 stations in a line, 1 channel each, policy en
call 1 arrives at 1, hearing 2
hold 2 -> mobiles
call 2 arrives at 1

# For this moment call 1 has a channel at both stations. Hanging up must free both.
expect 2 -> mobiles: call_reply
call 1 ends
expect call 1 completed
expect call 2 at 1
expect 2 has 1 free
