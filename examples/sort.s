; Insertion sort of 16 words.
; Both counters are known on every lap, so s[j] costs no more than a plain cell.
;
; $ vramrun examples/sort.s --set v=9,-3,14,0,7,7,21,-8,5,1,13,2,34,-1,8,3
; s = [-8, -3, -1, 0, 1, 2, 3, 5, 7, 7, 8, 9, 13, 14, 21, 34]

.const  N = 16
.input  v[N]
.output s[N]

.for i, 0, N            ; s[0] to s[i-1] are in order
        LOAD v[i]
        STORE s[i]
  .for j, i, 0, -1
        LOAD s[j - 1]
        JLE v[i], placed
        STORE s[j]      ; it is larger than v[i], so they change places
        LOAD v[i]
        STORE s[j - 1]
  .endfor
placed:
.endfor
        HALT
