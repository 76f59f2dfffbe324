;! run a=0 -> y=[16,16,0]
;! run a=-1 -> y=[0,0,16]
;! run a=0x0150 -> y=[7,4,3]
.width 16
.input  a
.output y[3]
        LOAD a
        CLZ
        STORE y[0]
        LOAD a
        CTZ
        STORE y[1]
        LOAD a
        POPCNT
        STORE y[2]
        HALT
