.macro step
        ADD #10
.endm
