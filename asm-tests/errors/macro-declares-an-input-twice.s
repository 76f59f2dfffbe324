.macro take
        .input a ;! error E011 each use of the macro
.endm
take
take ;! related
HALT
