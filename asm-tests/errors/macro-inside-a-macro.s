.macro first ;! related
        LOAD #1
.macro second ;! error E022 inside another
        LOAD #2
.endm
second
HALT
