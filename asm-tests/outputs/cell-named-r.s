; The result is the accumulator all the same.
;! run r=2 -> r=3
.input r
LOAD r
ADD #1
HALT
