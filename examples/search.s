; Binary search in a table of the first 4,096 primes: the position of key, or -1.
; Each lap finds one bit of the position, so a probe pays only for the places that it can reach.
;
; $ vramrun examples/search.s --set key=7919
; position = 999

.const  BITS = 12
.input  key
.output position
.data   low: u12        ; the last place found whose prime is at most key
.data   probe: u12
.include "primes.inc"

.for bit, BITS - 1, -1, -1
        LOAD low
        OR #1 << bit
        STORE probe
        LOAD key
        JLT primes[probe], lower
        LOAD probe
        STORE low
lower:
.endfor

        LOAD key
        JEQ primes[low], found
        LOAD #-1
        JMP done
found:  LOAD low
done:   STORE position
        HALT
