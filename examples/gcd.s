; Greatest common divisor of two numbers that are not negative, by Euclid's algorithm.
;
; $ vramrun examples/gcd.s --set a=168 --set b=32
; g = 8

.maxcost 600            ; 12 instructions a lap, and 32-bit numbers need at most 45 laps
.input  a, b
.output g
.data   y, t

        LOAD a
        STORE g
        LOAD b
loop:   JMPZ done
        STORE y
        LOAD g
        DIV y
        MUL y
        STORE t
        LOAD g
        SUB t           ; g mod y, with the paper's instructions only
        STORE t
        LOAD y
        STORE g
        LOAD t
        JMP loop
done:   HALT
