.include "lib/math.inc"
.input a
LOAD #1
clobber a ;! related ;! error E014 @lib/math.inc:6 read-only
HALT
