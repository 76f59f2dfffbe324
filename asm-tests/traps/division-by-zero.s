;! run a=7 b=0 -> division-by-zero
;! run a=0 b=0 -> division-by-zero
;! run a=7 b=2 -> y=3
.input a, b
.output y
LOAD a
STORE y
DIV b ;! traps
STORE y
HALT
