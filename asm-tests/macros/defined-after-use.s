;! run -> r=1
one
HALT
.MACRO one
        LOAD #1
.ENDM
