; JMP and HALT count too.
;! run a=1 -> r=2
;! plain a=1 --max-cost=3 -> out-of-budget
.maxcost 4
.input a
        LOAD a
        JMP on
on:     ADD #1
        HALT ;! traps
