;! run i=1 x=13 -> v=[0,-3,0] r=13
;! run i=2 x=-9 -> v=[0,0,7] r=-9
.input i, x
.output v[3]: i4, r
LOAD x
STORE v[i]
STORE r
HALT
