2 stations in a line, 1 channel each, policy in
hold mobiles -> 1
call 1 arrives at 1
call 2 arrives at 1

# With no choice to make, a mobile does not wait for the offer.
expect mobiles -> 1: offer_request, call_request, offer_request, call_request
resume mobiles -> 1
expect call 1 at 1
expect call 2 blocked: no_channel
