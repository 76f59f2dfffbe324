; The product of two 4 by 4 matrices, each stored row by row.
;
; $ vramrun examples/matrix.s --input examples/matrix.json
; c = [4, 3, 2, 2, 8, 7, 6, 10, 12, 11, 10, 18, 16, 15, 14, 26]

.const  N = 4
.input  a[N * N], b[N * N]
.output c[N * N]

.for i, 0, N
  .for j, 0, N
    .for k, 0, N
        LOAD a[i * N + k]
        MUL b[k * N + j]
        ADD c[i * N + j]
        STORE c[i * N + j]
    .endfor
  .endfor
.endfor
        HALT
