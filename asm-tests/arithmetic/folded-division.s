; Constants fold to what the circuits would give.
;! run -> q=-11 m=-1 least=-2147483648 rest=0
.output q, m, least, rest
LOAD #-45
DIV #4
STORE q
LOAD #-45
MOD #4
STORE m
LOAD #-2147483648
DIV #-1
STORE least
MOD #-1
STORE rest
HALT
