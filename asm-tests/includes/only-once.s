;! run -> r=3
.include "lib/constants.inc"
.include "lib/../lib/constants.inc"
.include "lib/math.inc"
LOAD #FACTOR
HALT
