;! run a=0 -> r=0
;! run a=4 -> r=1
.input a
.macro jump_unless_zero target
        JMPZ skip
        JMP target
skip:
.endm
        LOAD a
        jump_unless_zero skip
        HALT
skip:   LOAD #1
        HALT
