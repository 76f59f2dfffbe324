;! run a=3 -> r=3
;! run a=-3 -> aborted
.input a
        LOAD a
        JMPN bad
        HALT
bad:    TRAP            ;! traps
