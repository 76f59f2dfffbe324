; The square root of n, rounded down, for n from 0 to 2^31 - 1. Each lap finds one bit of it.
; The loop ends on a constant, so the program needs no budget.
;
; $ vramrun examples/isqrt.s --set n=1000000
; root = 1000

.input  n
.output root
.data   rest, trial, bit = 1 << 30

        LOAD n
        STORE rest

next:   LOAD root
        XOR bit         ; adds, for free: root has no bits this low
        STORE trial
        LOAD root
        SHR #1
        STORE root
        LOAD rest
        SUB trial
        JMPN lower      ; the trial is too large: this bit of the root is 0
        STORE rest
        LOAD root
        XOR bit
        STORE root
lower:  LOAD bit
        SHR #2
        STORE bit
        JMPZ done
        JMP next
done:   HALT
