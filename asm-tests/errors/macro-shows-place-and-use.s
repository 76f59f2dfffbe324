.input a
.macro inner x
        STORE x ;! error E014 read-only
.endm
.macro outer x
        inner x ;! related
.endm
LOAD a
outer a ;! related
HALT
