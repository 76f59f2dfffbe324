.macro add x ;! error E022 is an instruction
.endm
HALT
