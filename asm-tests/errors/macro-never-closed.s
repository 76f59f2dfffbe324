.macro open ;! error E022 `.endm`
        LOAD #1
open
HALT
