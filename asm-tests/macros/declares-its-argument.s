;! run a=2 -> y=9
.macro cell name, value
        .data name = value
.endm
.macro place label
label:
.endm
.macro interface
        .input a
        .output y
.endm
interface
cell seven, 7
LOAD a
JMP there
place there
ADD seven
STORE y
HALT
