; Binary search in a table of the first 4,096 primes: the position of key, or -1.
; A probe puts the whole table in the object, but the evaluator reads only the word it asks for.
;
; $ vramrun examples/search.s --set key=7919
; position = 999

.const  SIZE = 4096     ; a power of two
.input  key
.output position        ; the last place found whose prime is at most key
.data   probe, step = SIZE / 2
.include "primes.inc"

halve:  LOAD position
        XOR step        ; adds, for free: position has no bits this low
        STORE probe
        LOAD key
        SUB primes[probe]
        JMPN lower
        LOAD probe
        STORE position
lower:  LOAD step
        SHR #1
        STORE step
        JMPZ check
        JMP halve

check:  LOAD key
        XOR primes[position]
        JMPZ done
        LOAD #-1
        STORE position
done:   HALT
