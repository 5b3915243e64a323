# Call 3 is nearest to station 1, and only station 3 has room. That is next to station 2, which the
# call also hears, but not next to its nearest. Compare dh_stays_around_the_nearest.
3 stations in a line, 1 channel each, policy en
call 1 arrives at 1
call 2 arrives at 2, hearing 3
call 3 arrives at 1, hearing 2
expect call 2 at 3
expect call 3 at 2
