;! run a=0 -> r=0
;! run a=-2 -> r=-2
.input a
        LOAD a
        JMPZ one
one:    JMPN two
two:    JMP three
three:  HALT
