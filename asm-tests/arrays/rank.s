;! run a=-6 -> y=[0,0]
;! run a=-5 -> y=[1,0]
;! run a=3 -> y=[3,3]
;! run a=9 -> y=[4,4]
.input  a
.output y[2]
.data   t[2][4] = {{-5, 3, 3, 9}, {1, 2, 3, 4}}
.for c, 0, 2
        LOAD a
        RANK t[c]
        STORE y[c]
.endfor
        HALT
