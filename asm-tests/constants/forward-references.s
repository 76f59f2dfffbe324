;! run -> r=-120
.width BITS
.data v[LENGTH] = {A}
.const A = B * 2, LENGTH = A - B
LOAD v[LENGTH - 68]
HALT
.const B = 68
.const BITS = 8
