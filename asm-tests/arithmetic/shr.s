;! run a=48 b=4 -> r=3
;! run a=-1 b=1 -> r=2147483647
;! run a=-1 b=32 -> r=-1
;! run a=-2147483648 b=-1 -> r=1
.input a, b
LOAD a
SHR b
HALT
