; How many steps take n to 1, if a step halves an even number and turns an odd one into 3n + 1.
; The budget covers every n from 1 to 1,000. A much longer run ends as out-of-budget.
;
; $ vramrun examples/collatz.s --set n=27
; steps = 111

.maxcost 2200
.input  n
.output steps
.data   x

        LOAD n
step:   JEQ #1, done
        STORE x
        LOAD steps
        ADD #1
        STORE steps
        LOAD x
        AND #1
        JMPNZ odd
        LOAD x
        SHR #1
        JMP step
odd:    LOAD x
        MUL #3
        ADD #1
        JMP step
done:   HALT
