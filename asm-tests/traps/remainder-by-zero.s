;! run b=0 -> division-by-zero
;! run b=4 -> r=3
.input b
LOAD #7
MOD b ;! traps
HALT
