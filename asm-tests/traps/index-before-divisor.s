;! run i=2 -> index-out-of-range
;! run i=1 -> division-by-zero
;! run i=0 -> r=4
.input i
.data v[2] = {3}
LOAD #12
DIV v[i] ;! traps
HALT
