; Every operation, in the order of the code.
;! run a=-45 b=4 -> y=[-41,-49,-180,-11,-1,0,-41,-41,-720,4093]
;! run a=-32768 b=-1 -> y=[32767,-32767,-32768,-32768,0,-32768,-1,32767,0,1]
;! run a=32767 b=17 -> y=[-32752,32750,32751,1927,8,17,32767,32750,-2,16383]
.width 16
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
