; The product of two 4 by 4 matrices, each stored row by row.
;
; $ vramrun examples/matrix.s --input examples/matrix.json
; c = [4, 3, 2, 2, 8, 7, 6, 10, 12, 11, 10, 18, 16, 15, 14, 26]

.const  N = 4
.input  a[N*N], b[N*N]
.output c[N*N]
.data   i, j, k, in_a, in_b, in_c

; Arithmetic on counters is done when the object is built, and costs nothing.
.macro locate index, row, column
        LOAD row
        MUL #N
        ADD column
        STORE index
.endm

; Jumps to again until counter has been through 0 to N-1, and leaves it at 0.
.macro repeat counter, again
        LOAD counter
        ADD #1
        STORE counter
        SUB #N
        JMPN again
        STORE counter
.endm

term:   locate in_a, i, k
        locate in_b, k, j
        locate in_c, i, j
        LOAD a[in_a]
        MUL b[in_b]
        ADD c[in_c]
        STORE c[in_c]
        repeat k, term
        repeat j, term
        repeat i, term
        HALT
