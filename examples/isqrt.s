; The square root of n, rounded down, for n from 0 to 2^31 - 1. Each lap finds one bit of it.
;
; $ vramrun examples/isqrt.s --set n=1000000
; root = 1000

.input  n
.output root
.data   rest, trial

        LOAD n
        STORE rest
.for place, 30, -1, -2
        LOAD root
        OR #1 << place
        STORE trial
        LOAD root
        SHR #1
        STORE root
        LOAD rest
        SUB trial
        JMPN zero       ; the trial is too large: this bit of the root is 0
        STORE rest
        LOAD root
        OR #1 << place
        STORE root
zero:
.endfor
        HALT
