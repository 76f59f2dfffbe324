;! run a=12 b=10 -> r=14
;! run a=1 b=-2147483648 -> r=-2147483647
.input a, b
LOAD a
OR b
HALT
