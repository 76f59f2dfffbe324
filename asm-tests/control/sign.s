;! run a=-5 -> r=-1
;! run a=0 -> r=0
;! run a=5 -> r=1
;! run a=-2147483648 -> r=-1
;! run a=2147483647 -> r=1
.input a
        LOAD a
        JMPN minus
        JMPZ done
        LOAD #1
done:   HALT
minus:  LOAD #-1
        HALT
