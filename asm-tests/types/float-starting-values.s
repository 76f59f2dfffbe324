; A number gives a float's value, and hex its bits.
;! run -> y=[1.5,-0.002,3.0,-0.0,1.0,0.1] bits=1069547520 wide=0.1
.width  64
.output y[6]: f32, bits, wide: f64
.data   k[6]: f32 = {1.5, -2e-3, 1 + 2, - 0.0, 0x3F80_0000}, tenth: f64 = 1E-1
.init   k[5] = 0.1
.for i, 0, 6
        LOAD k[i]
        STORE y[i]
.endfor
        LOAD k[0]
        STORE bits
        LOAD tenth
        STORE wide
        HALT
