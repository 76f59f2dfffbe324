;! run a=12 b=10 -> r=8
;! run a=-1 b=-2147483648 -> r=-2147483648
.input a, b
LOAD a
AND b
HALT
