.macro opens
.for i, 0, 2 ;! error E030 never closed
.endm
.endfor ;! error E030 belongs to no `.for`
.else ;! error E030 belongs to no `.if`
.for j 0, 2 ;! error E004 comma ... `.for i, 0, N`
        LOAD #j
.endfor
.for k, 0, 2 ;! related
        opens
.endif ;! error E030 belongs to no `.if`
.if 1 ;! error E030 never closed
HALT
