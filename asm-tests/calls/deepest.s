; 4,096 calls may be open, and one more aborts.
;! run more=0 -> r=0
;! run more=1 -> aborted
.input  more: u1
        LOAD #4095
        CALL down
        HALT
down:   JMPZ bottom
        SUB #1
        CALL down
leaf:   RET
bottom: LOAD more
        JMPZ leaf
        CALL leaf       ;! traps
        RET
