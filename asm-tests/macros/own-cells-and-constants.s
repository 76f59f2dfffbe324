;! run -> r=12
.macro add_double n
        .const DOUBLE = 2 * n
        .data cell = DOUBLE
        ADD cell
.endm
LOAD #0
add_double 1
add_double 5
HALT
