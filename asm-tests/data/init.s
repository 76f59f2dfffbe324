; Later values replace earlier ones, and the rest keep the declaration's.
;! run -> y=[7,7,104,1,2,7,-1,7]
.output y[8]
.init   m[0][2] = "hi"
.data   m[2][4] = fill(7)
.init   m[0][3] = {1,
        2}
.init   m[1][2] = -1
.for i, 0, 8
        LOAD m[i / 4][i % 4]
        STORE y[i]
.endfor
        HALT
