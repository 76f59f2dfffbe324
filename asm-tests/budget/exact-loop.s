; Five laps take 1 + 5 * 3 + 2 instructions.
;! run n=5 -> r=0
;! plain n=6 -> out-of-budget
;! plain n=5 --max-cost=17 -> out-of-budget
.maxcost 18
.input n
        LOAD n
loop:   JMPZ done
        SUB #1
        JMP loop
done:   HALT
