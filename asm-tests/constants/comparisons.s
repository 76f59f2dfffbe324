;! run -> y=[1,0,1,1,0,1]
.const N = 0
.output y[6]
LOAD #1 + 1 == 2 && -1 < 0
STORE y[0]
LOAD #2 & 2 == 2 ; as in C, this is 2 & 1
STORE y[1]
LOAD #!N + !7
STORE y[2]
LOAD #N == 0 || 8 / N > 1
STORE y[3]
LOAD #N != 0 && 8 / N > 1
STORE y[4]
LOAD #(3 >= 3) + (3 <= 2) + (1 << 2 > 4)
STORE y[5]
HALT
