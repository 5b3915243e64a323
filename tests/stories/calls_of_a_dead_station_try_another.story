2 stations in a line, 2 channels each, policy nearest
call 1 arrives at 1, hearing 2
call 2 arrives at 1
kill 1
expect call 1 at 2
expect call 2 lost
wait 4s
expect call 2 dropped: station_lost
