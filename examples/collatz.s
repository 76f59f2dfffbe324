; How many steps take n to 1, if a step halves an even number and turns an odd one into 3n + 1.
; The budget covers every n from 1 to 1,000. A much longer run ends as out-of-budget.
;
; $ vramrun examples/collatz.s --set n=27
; steps = 111

.maxcost 2400
.input  n
.output steps
.data   x

        LOAD n
step:   STORE x
        SUB #1
        JMPZ done
        LOAD steps
        ADD #1
        STORE steps
        LOAD x
        SHL #31         ; the lowest bit becomes the sign, which is free to test
        JMPN odd
        LOAD x
        SHR #1
        JMP step
odd:    LOAD x
        MUL #3
        ADD #1
        JMP step
done:   HALT
