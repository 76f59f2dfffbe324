;! run v=4,5,0,6 -> r=2
;! run v=0,0,0,0 -> r=0
;! run v=1,2,3,4 -> r=4
.input v[4]
.data i
next:   LOAD v[i]
        JMPZ done
        LOAD i
        ADD #1
        STORE i
        SUB #4
        JMPN next
done:   LOAD i
        HALT
