;! run i=0 -> r=10
;! run i=2 -> r=-30
;! run i=4 -> r=0
;! run i=5 -> index-out-of-range
;! run i=-1 -> index-out-of-range
;! run i=-2147483648 -> index-out-of-range
;! run i=65536 -> index-out-of-range
.input i
.data v[5] = {10, 20, -30}
LOAD v[i]
HALT
