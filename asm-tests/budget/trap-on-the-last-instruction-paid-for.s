;! run a=0 --max-cost=2 -> division-by-zero
;! run a=1 -> r=1
.input a
LOAD #1
DIV a
HALT
