; Levenshtein's distance: the fewest insertions, deletions and substitutions of a byte that turn a
; into b. For other lengths, add -D M=12 -D N=20.
;
; $ vramrun examples/edit_distance.s --set a=text:kitten --set b=text:sitting
; distance = 3

.const  M = 6, N = 7            ; up to 255
.input  a[M]: u8, b[N]: u8
.output distance
.data   d[M + 1][N + 1]: u8     ; between the first i bytes of a and the first j of b
.data   substituted

.for j, 1, N + 1
        LOAD #j
        STORE d[0][j]
.endfor

.for i, 1, M + 1
        LOAD #i
        STORE d[i][0]
  .for j, 1, N + 1
        LOAD a[i - 1]
        SEQ b[j - 1]
        XOR #1
        ADD d[i - 1][j - 1]
        STORE substituted
        LOAD d[i - 1][j]    ; deleted
        MIN d[i][j - 1]     ; or inserted
        ADD #1
        MIN substituted
        STORE d[i][j]
  .endfor
.endfor

        LOAD d[M][N]
        STORE distance
        HALT
