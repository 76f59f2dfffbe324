; Unused names in an included file draw no warning.
;! run a=5 -> r=15
.include "lib/math.inc"
.input a
LOAD a
scale
HALT
