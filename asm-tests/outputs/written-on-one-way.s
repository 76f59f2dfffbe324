;! run a=0 -> y=0
;! run a=3 -> y=3
.input a
.output y
        LOAD a
        JMPZ done
        STORE y
done:   HALT
