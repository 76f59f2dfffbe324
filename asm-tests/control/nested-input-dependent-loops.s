;! run a=3 b=4 -> product=12
;! run a=0 b=9 -> product=0
;! run a=4 b=0 -> product=0
.maxcost 200
.input a, b
.output product
.data i, j
        LOAD a
outer:  JMPZ done
        STORE i
        LOAD b
inner:  JMPZ next
        STORE j
        LOAD product
        ADD #1
        STORE product
        LOAD j
        SUB #1
        JMP inner
next:   LOAD i
        SUB #1
        JMP outer
done:   HALT
