2 stations in a line, 2 channels each, policy en
call 1 arrives at 2
cut 1 -- 2
expect 1 believes 2 is silent
call 2 arrives at 2
join 1 -- 2
expect 1 believes 2 has 0 free

cut mobiles -- 2
expect 2 has 2 free
join mobiles -- 2
expect call 1 at 2
expect call 2 at 2
