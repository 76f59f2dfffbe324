;! run -> y=[14,20,24,3,6,1,5,2,-3]
.output y[9]
.macro put index, value
        LOAD #value
        STORE y[index]
.endm
put 0, 2 + 3 * 4
put 1, (2 + 3) * 4
put 2, 1 + 2 << 3
put 3, 1 | 2 ^ 4 & 3
put 4, 6 & 3 << 1
put 5, 1 | 1 ^ 1
put 6, 10 - 3 - 2
put 7, 100 / 10 / 5
put 8, ~1 + -1
HALT
