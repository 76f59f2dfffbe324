;! run a=1 b=2 -> low=1 high=2
;! run a=2 b=1 -> low=1 high=2
.input a, b
.output low, high
        LOAD a
        STORE low
        LOAD b
        STORE high
        SUB a
        JMPN swap
        HALT
swap:   LOAD a
        STORE high
        LOAD b
        STORE low
        HALT
