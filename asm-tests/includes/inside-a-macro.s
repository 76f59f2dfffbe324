.macro library
.include "lib/math.inc" ;! error E022 out of the macro
.endm
HALT
