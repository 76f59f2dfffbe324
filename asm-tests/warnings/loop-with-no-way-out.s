;! run a=0 -> r=0
;! run a=1 -> out-of-budget
.maxcost 20
.input a
        LOAD a
        JMPZ done
spin:   ADD #1
        JMP spin ;! warning W005 no way out
done:   HALT
