.include "constants.inc"
.macro scale
        MUL #FACTOR
.endm
.macro clobber x
        STORE x
.endm
