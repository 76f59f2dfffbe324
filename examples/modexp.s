; base^exponent mod modulus, by squaring and multiplying. All three are from 0 to 2^31 - 1, so a
; product fits a 64-bit word. A modulus of 0 traps.
;
; $ vramrun examples/modexp.s --set base=4 --set exponent=13 --set modulus=497
; power = 445

.width  64
.const  BITS = 31
.input  base, exponent, modulus
.output power

.macro multiply_by factor
        LOAD power
        MUL factor
        MOD modulus
        STORE power
.endm

        LOAD #1
        STORE power
.for bit, BITS - 1, -1, -1
        multiply_by power
        LOAD exponent
        AND #1 << bit
        JMPZ clear
        multiply_by base
clear:
.endfor
        HALT
