;! run -> r=21
LOAD #2
.include "lib/ping.inc"
HALT
