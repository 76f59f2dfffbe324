;! run n=100 -> r=0
;! run n=100000 -> out-of-budget
.input n
        LOAD n
loop:   JMPZ done
        SUB #1
        JMP loop ;! warning W006 10000 ... `.maxcost`
done:   HALT
