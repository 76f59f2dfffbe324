;! run w=0x04030201 -> m=[1,0,1,2,0,1,2,3,4]
.input  w
.output m[9]: u8
        LOAD w
        STORE8 m[0]
        STORE16 m[2]
        STORE32 m[5]
        HALT
