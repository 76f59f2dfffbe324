;! fixable
;! run -> r=12
N EQU 4 ;! error E007 `.const N = 4`
M = 3 ;! error E007 `.const M = 3`
LOAD #N * M
HALT
