.macro spare
        LAOD #1 ;! error E005 `LOAD`
.endm
HALT
