;! run i=127 -> r=0
;! run i=200 -> index-out-of-range
.width 8
.input i
.data v[256]
LOAD v[i] ;! warning W008 cannot pass 127
HALT
