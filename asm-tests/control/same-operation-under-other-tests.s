; The second XOR is the first, under other facts. Only its sign is used, which the first test knows.
.input a, b
.output o
        LOAD a
        ADD b
        JGE #0, out
        XOR #1
        LOAD a
        ADD b
        JLT #-8, out
        JGT #7, out
        XOR #1
        SHR #31
        STORE o
out:    HALT
;! run a=-1 b=0 -> o=1
;! run a=-5 b=-3 -> o=1
;! run a=-9 b=0 -> o=0
;! run a=1 b=0 -> o=0
