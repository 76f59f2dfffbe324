;! run a=2 b=3 -> r=-1
;! run a=0 b=-2147483648 -> r=-2147483648
;! run a=-2147483648 b=1 -> r=2147483647
.input a, b
LOAD a
SUB b
HALT
