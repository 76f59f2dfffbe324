;! run a=-45 b=4 -> r=-1
;! run a=45 b=-4 -> r=1
;! run a=-2147483648 b=-1 -> r=0
;! run a=2147483647 b=-2147483648 -> r=2147483647
;! run a=5 b=0 -> division-by-zero
.input a, b
LOAD a
MOD b
HALT
