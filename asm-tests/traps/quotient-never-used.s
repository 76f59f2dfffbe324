;! run a=0 -> division-by-zero
;! run a=1 -> r=5
.input a
LOAD #0
DIV a
LOAD #5
HALT
