;! run a=5 -> r=-6
.input a
.macro min x, y
        LOAD x
        SUB y
.endm
.macro NEG
        XOR #-1
.endm
        min a, #0
        NEG
        HALT
