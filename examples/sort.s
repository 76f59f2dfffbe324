; Insertion sort of 16 words. It compares by subtracting, so keep them from -2^30 to 2^30 - 1.
; Both counters are known on every lap, so s[j] costs no more than a plain cell.
;
; $ vramrun examples/sort.s --set v=9,-3,14,0,7,7,21,-8,5,1,13,2,34,-1,8,3
; s = [-8, -3, -1, 0, 1, 2, 3, 5, 7, 7, 8, 9, 13, 14, 21, 34]

.const  N = 16
.input  v[N]
.output s[N]
.data   i, j

insert: LOAD i          ; s[0] to s[i-1] are in order
        STORE j
sink:   LOAD v[i]
        STORE s[j]
        LOAD j
        JMPZ placed
        LOAD v[i]
        SUB s[j-1]
        JMPN shift
placed: LOAD i
        ADD #1
        STORE i
        SUB #N
        JMPN insert
        HALT

shift:  LOAD s[j-1]     ; it is larger than v[i], so it moves up
        STORE s[j]
        LOAD j
        SUB #1
        STORE j
        JMP sink
