;! run i=1 -> r=321
;! run i=0 -> index-out-of-range
;! run i=2 -> index-out-of-range
.input i
.data v[3] = {1, 20, 300}
LOAD v[i-1]
ADD v[i]
ADD v[i+1]
HALT
