;! run a=-6 b=7 -> r=-42
;! run a=65536 b=65536 -> r=0
;! run a=-2147483648 b=-1 -> r=-2147483648
;! run a=123456789 b=987654321 -> r=-67153019
.input a, b
LOAD a
MUL b
HALT
