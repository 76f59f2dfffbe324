;! run i=-1 -> index-out-of-range
;! run i=0 -> r=5
.input i
.data v[2]
LOAD #5
STORE v[i] ;! traps
HALT
