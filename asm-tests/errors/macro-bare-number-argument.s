; The fix goes to the argument.
;! fixable
;! run -> r=5
.macro fetch x
        LOAD x ;! error E012 `#5`
.endm
fetch 5 ;! related
HALT
