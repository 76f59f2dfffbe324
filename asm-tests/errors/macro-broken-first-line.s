.macro pair a b ;! error E004 put a comma
        LOAD a
.endm
pair #1, #2
HALT
