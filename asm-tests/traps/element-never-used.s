;! run i=2 -> index-out-of-range
;! run i=1 -> r=5
.input i
.data v[2]
LOAD v[i] ;! traps
LOAD #5
HALT
