;! run v=7,8,9 i=2 -> r=9
;! run v=7,8,9 i=3 -> index-out-of-range
.input v[3], i
LOAD v[i]
HALT
