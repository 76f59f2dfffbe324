;! run a=0 -> r=0
;! run a=1 -> aborted
.input a
        LOAD a
        JMPZ done
        RET             ;! traps
done:   HALT
