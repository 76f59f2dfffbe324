;! run a=3 b=4 -> r=48
;! run a=1 b=31 -> r=-2147483648
;! run a=1 b=32 -> r=1
;! run a=1 b=-1 -> r=-2147483648
.input a, b
LOAD a
SHL b
HALT
