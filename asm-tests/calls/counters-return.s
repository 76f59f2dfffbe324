; A subroutine has loops of its own, and leaves one by `RET`. Its caller's counters come back.
;! run v=0,0,7,0 -> y=[[2,3],[12,13],[22,23]]
;! run v=0,0,0,0 -> y=[[-1,0],[9,10],[19,20]]
.input  v[4]
.output y[3][2]
.for i, 0, 3
  .for j, 0, 2
        CALL find
        ADD #10 * i + j
        STORE y[i][j]
  .endfor
.endfor
        HALT
find:
.for k, 0, 4
        LOAD v[k]
        JMPZ next
        LOAD #k
        RET
next:
.endfor
        LOAD #-1
        RET
