; Heapsort of 16 numbers of 16 bits. The way down the heap depends on the input, so s[parent] and
; s[child] are run-time indices, where sort.s has none.
;
; $ vramrun examples/heapsort.s --set v=9,-3,14,0,7,7,21,-8,5,1,13,2,34,-1,8,3
; s = [-8, -3, -1, 0, 1, 2, 3, 5, 7, 7, 8, 9, 13, 14, 21, 34]

.const  N = 16, LEVELS = 4  ; below the root
.input  v[N]: i16
.output s[N]: i16
.data   sinking: i16, parent: u4, child: u5

; Puts the accumulator at root, and lets it sink until s[0] to s[size-1] are a heap there.
.macro sift_down root, size
        STORE sinking
        LOAD #root
        STORE parent
.for level, 0, LEVELS
        LOAD parent
        SHL #1
        OR #1
        JGE #size, rest
        STORE child
        JEQ #size - 1, larger
        LOAD s[child]
        SLT s[child + 1]
        ADD child
        STORE child
larger: LOAD s[child]
        JLE sinking, rest
        STORE s[parent]
        LOAD child
        STORE parent
.endfor
rest:   LOAD sinking
        STORE s[parent]
.endm

.for i, N - 1, -1, -1   ; build the heap from its leaves up
        LOAD v[i]
        sift_down i, N
.endfor

.for last, N - 1, 0, -1     ; move the largest behind the heap
        LOAD s[last]
        STORE sinking
        LOAD s[0]
        STORE s[last]
        LOAD sinking
        sift_down 0, last
.endfor
        HALT
