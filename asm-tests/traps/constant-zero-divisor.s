; No error: only the way that divides traps.
;! run a=0 -> r=0
;! run a=1 -> division-by-zero
.input a
        LOAD a
        JMPZ done
        DIV #0 ;! traps
done:   HALT
