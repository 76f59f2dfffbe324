;! run -> y=[-11,-1,-12,5]
.output y[4]
LOAD #-45 / 4
STORE y[0]
LOAD #-45 % 4
STORE y[1]
LOAD #-45 >> 2
STORE y[2]
LOAD #- -5
STORE y[3]
HALT
