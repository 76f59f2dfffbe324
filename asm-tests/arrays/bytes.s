;! run w=0x8877665544332211 i=1 -> y=[17,8721,1144201745,-8613303245920329199,-120,-30601,-2005440939]
;! run w=0 i=2 -> y=[0,0,0,0,0,0,0]
;! run w=0 i=3 -> index-out-of-range
;! run w=0 i=-1 -> index-out-of-range
.width 64
.input  w, i
.output y[7]
.data   m[10]: u8
        LOAD w
        STORE64 m[i]    ;! traps
        LOAD8U m[i]
        STORE y[0]
        LOAD16U m[i]
        STORE y[1]
        LOAD32U m[i]
        STORE y[2]
        LOAD64 m[i]
        STORE y[3]
        LOAD8S m[i + 7]
        STORE y[4]
        LOAD16S m[i + 6]
        STORE y[5]
        LOAD32S m[i + 4]
        STORE y[6]
        HALT
