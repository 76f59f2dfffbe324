;! run i=0 x=5 -> v=[5,0,0]
;! run i=2 x=-5 -> v=[0,0,-5]
;! run i=3 x=5 -> index-out-of-range
.input i, x
.output v[3]
LOAD x
STORE v[i]
HALT
