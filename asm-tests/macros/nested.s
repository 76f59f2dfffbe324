; The inner macro's parameter does not capture the outer one's argument.
;! run x=3 -> r=12
.input x
.macro twice x
        ADD x
        ADD x
.endm
.macro four_times y
        twice y
        twice x
.endm
LOAD #0
four_times x
HALT
