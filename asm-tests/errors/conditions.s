.if LATER ;! error E010 above the `.if`
        LOAD never_looked_at
.endif
.const LATER = 1
.if LATER = 1 ;! error E004 `==`
.endif
.if 0
        LOAD #( ;! error E004 expected
.endif
HALT
