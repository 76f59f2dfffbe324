; Toward zero, which a shift alone does not give.
;! run a=-45 -> q=-11 m=-1 negated=11
;! run a=45 -> q=11 m=1 negated=-11
;! run a=-2147483648 -> q=-536870912 m=0 negated=536870912
;! run a=-3 -> q=0 m=-3 negated=0
;! bytes <= 8000
.input a
.output q, m, negated
LOAD a
DIV #4
STORE q
LOAD a
MOD #4
STORE m
LOAD a
DIV #-4
STORE negated
HALT
