;! run a=-9 b=4 -> x=-9 y=-9 z=4
.input a, b
.output x, y, z
LOAD a
STORE x
STORE y
LOAD b
STORE z
HALT
