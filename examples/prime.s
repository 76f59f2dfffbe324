; Whether n is prime, by trial division. The budget covers every n up to 100,000.
;
; $ vramrun examples/prime.s --set n=7919
; prime = 1

.maxcost 1800
.input  n
.output prime           ; starts at 0
.data   divisor = 3

        LOAD n
        JLT #2, done
        JEQ #2, yes
        AND #1
        JMPZ done       ; any other even number

try:    LOAD divisor
        MUL divisor     ; free: each lap's divisor is known when the object is built
        JGT n, yes
        LOAD n
        MODU divisor
        JMPZ done
        LOAD divisor
        ADD #2
        STORE divisor
        JMP try

yes:    LOAD #1
        STORE prime
done:   HALT
