;! run a=0 -> r=0
;! run a=1 -> index-out-of-range
.input a
.data v[2], i = 2
        LOAD a
        JMPZ done
        LOAD v[i] ;! traps
done:   HALT
