; The paper's second example: one arm returns, and two go on to the last segment.
;! run first=1 second=0 -> y=111
;! run first=1 second=1 -> y=111
;! run first=0 second=1 -> y=21
;! run first=0 second=0 -> y=131
.input first, second
.output y
        LOAD #1
        STORE y
        LOAD first
        JMPZ elseif
        LOAD y
        ADD #10
        JMP last
elseif: LOAD second
        JMPZ else
        LOAD y
        ADD #20
        STORE y
        HALT
else:   LOAD y
        ADD #30
last:   ADD #100
        STORE y
        HALT
