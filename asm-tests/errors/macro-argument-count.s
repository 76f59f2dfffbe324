.macro pair a, b ;! related
        LOAD a
        ADD b
.endm
pair #1 ;! error E009 takes 2 arguments, not 1
HALT
