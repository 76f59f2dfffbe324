;! run a=3 -> y=[0,3,-3,24,765,-2147483648]
.input a
.output y[6]
.macro times factor, index
        LOAD a
        MUL #factor
        STORE y[index]
.endm
times 0, 0
times 1, 1
times -1, 2
times 8, 3
times 255, 4
times 0x8000_0000, 5
HALT
