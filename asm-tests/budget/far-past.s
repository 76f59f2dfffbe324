; The output written on the way is never shown.
;! run n=2 -> y=1
;! run n=1000000 -> out-of-budget
;! run n=-1 -> out-of-budget
.maxcost 30
.input n
.output y
        LOAD n
loop:   JMPZ done
        STORE y
        SUB #1
        JMP loop
done:   HALT
