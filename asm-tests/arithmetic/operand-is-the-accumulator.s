; Both sides of each gate are the same wires.
;! run a=-7 -> y=[0,49,1,0,-7,-7,0]
;! run a=0 -> division-by-zero
.input a
.output y[7]
.macro with_itself index
        STORE y[index]
        LOAD a
.endm
LOAD a
SUB a
with_itself 0
MUL a
with_itself 1
DIV a
with_itself 2
MOD a
with_itself 3
AND a
with_itself 4
OR a
with_itself 5
XOR a
STORE y[6]
HALT
