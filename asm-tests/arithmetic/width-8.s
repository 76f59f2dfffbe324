; Every operation, in the order of the code.
;! run a=-45 b=4 -> y=[-41,-49,76,-11,-1,0,-41,-41,48,13]
;! run a=-128 b=-1 -> y=[127,-127,-128,-128,0,-128,-1,127,0,1]
;! run a=127 b=9 -> y=[-120,118,119,14,1,9,127,118,-2,63]
.width 8
.input a, b
.output y[10]
LOAD a
ADD b
STORE y[0]
LOAD a
SUB b
STORE y[1]
LOAD a
MUL b
STORE y[2]
LOAD a
DIV b
STORE y[3]
LOAD a
MOD b
STORE y[4]
LOAD a
AND b
STORE y[5]
LOAD a
OR b
STORE y[6]
LOAD a
XOR b
STORE y[7]
LOAD a
SHL b
STORE y[8]
LOAD a
SHR b
STORE y[9]
HALT
