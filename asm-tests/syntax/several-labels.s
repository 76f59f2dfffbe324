;! run a=0 -> r=0
;! run a=-1 -> r=-1
;! run a=1 -> r=1
.input a
LOAD a
JMPZ one
JMPN two
JMP three
one:

two: three :HALT
