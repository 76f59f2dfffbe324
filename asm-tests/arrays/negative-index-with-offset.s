;! run i=-2 -> r=5
;! run i=-3 -> index-out-of-range
.input i
.data v[2] = {5, 6}
LOAD v[i+2]
HALT
