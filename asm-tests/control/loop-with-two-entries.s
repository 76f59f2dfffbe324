;! run n=6 -> laps=3
;! run n=5 -> laps=2
;! run n=1 -> laps=0
.maxcost 80
.input n
.output laps
.data left
        LOAD n
        STORE left
        AND #1
        JMPZ even
odd:    LOAD left
        SUB #1
        STORE left
        JMPZ done
even:   LOAD laps
        ADD #1
        STORE laps
        LOAD left
        SUB #1
        STORE left
        JMP odd
done:   HALT
