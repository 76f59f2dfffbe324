;! run n=20 --max-cost=63 -> r=0
;! run n=20 -> out-of-budget
.maxcost 6
.input n
        LOAD n
loop:   JMPZ done
        SUB #1
        JMP loop
done:   HALT
