.macro broken
        LOAD missing ;! error E010 `missing`
        ADD ( ;! error E004 expected
.endm
broken ;! related
broken
broken
HALT
