; A source may have macros, labels and cells that are named like the later instructions.
;! run rank=4 -> r=11
.input rank
.data  trap = 2
.macro CALL a, b
        LOAD a
        MUL b
.endm
.macro RET
        ADD #3
.endm
        CALL rank, trap
        RET
        JMP sel
sel:    HALT
