; Longer than the default budget.
;! run -> r=0
        LOAD #-20000
loop:   ADD #1
        JMPN loop
        HALT
