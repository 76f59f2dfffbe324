;! run a=12 b=10 -> r=6
;! run a=-1 b=5 -> r=-6
.input a, b
LOAD a
XOR b
HALT
