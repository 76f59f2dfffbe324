;! run a=1 -> y=-128
LOAD a
ADD most
STORE y
HALT
.data most = 127
.output y
.input a
.width 8
