; The paper's third example.
;! run n=0 -> sum=0
;! run n=1 -> sum=1
;! run n=10 -> sum=55
;! run n=1000 -> out-of-budget
.maxcost 100
.input n
.output sum
.data i
        LOAD n
while:  JMPZ done
        STORE i
        ADD sum
        STORE sum
        LOAD i
        SUB #1
        JMP while
done:   HALT
