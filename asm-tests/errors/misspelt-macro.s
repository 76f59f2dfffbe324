;! fixable
;! run -> r=1
.macro set_one
        LOAD #1
.endm
set_on ;! error E005 did you mean `set_one`?
HALT
