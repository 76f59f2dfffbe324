;! run i=1 j=1 -> r=99
;! run i=1 j=2 -> r=3
.input i, j
.data v[3] = {1, 2, 3}
LOAD #99
STORE v[i]
LOAD v[j]
HALT
