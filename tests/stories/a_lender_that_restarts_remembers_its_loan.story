3 stations in a line, 2 carriers, channels lcar
kill controller
call 1 arrives at 2
call 2 arrives at 2
expect call 2 on channel 1
kill 1
restart 1
expect 1 has 0 free  # Its own carrier is lent out.
call 1 ends
call 3 arrives at 1
expect call 3 on channel 1  # With no controller, only its store can have told it its settings.
