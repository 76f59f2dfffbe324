;! run a=2 b=3 -> r=5
;! run a=-1 b=1 -> r=0
;! run a=2147483647 b=1 -> r=-2147483648
;! run a=-2147483648 b=-1 -> r=2147483647
.input a, b
LOAD a
ADD b
HALT
