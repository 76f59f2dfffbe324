;! run a=-8 -> same=-8 left=-16 right=1
.input a
.output same, left, right
LOAD a
SHL #32
STORE same
SHL #33
STORE left
SHR #-1
STORE right
HALT
