;! run -> r=0
.macro while_negative target
        JMPN target
.endm
.macro count_from start
        LOAD #start
again:  ADD #1
        while_negative again
.endm
count_from -3
count_from -2
HALT
