;! run a=4 i=1 -> y=[4,3,6]
.input a, i
.output y[3]
.data v[3] = {0, 0, 6}
.macro copy from, to
        LOAD from
        STORE to
.endm
copy a, y[0]
copy #3, y[i]
copy v[i+1], y[2]
HALT
