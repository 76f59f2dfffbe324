; Each dot product is one operation. The zero point goes into its constant.
.input x[6]: u8
.output y[3]
.data w[3][6] = {3, -7, 11, 0, 5, -9, 21, 13, -3, 7, 19, 25, -11, 6, 23, -27, 29, 3}, sum
.for n, 0, 3
        LOAD #n
        STORE sum
.for i, 0, 6
        LOAD x[i]
        SUB #128
        MUL w[n][i]
        ADD sum
        STORE sum
.endfor
        MAX #0
        STORE y[n]
.endfor
        HALT
;; after unroll
;: s0:
;:     v0 = sum -384 + 3*$x[0]:u8 - 7*$x[1]:u8 + 11*$x[2]:u8 + 5*$x[4]:u8 - 9*$x[5]:u8 : i14 in -4464..4461  ; line 11
;:     v1 = shr v0, 31 : u1                                      ; line 15
;:     v2 = select v1, 0, v0 : u13 in 0..4461                    ; line 15
;:     v3 = sum -10495 + 21*$x[0]:u8 + 13*$x[1]:u8 - 3*$x[2]:u8 + 7*$x[3]:u8 + 19*$x[4]:u8 + 25*$x[5]:u8 : i15 in -11260..11180  ; line 11
;:     v4 = shr v3, 31 : u1                                      ; line 15
;:     v5 = select v4, 0, v3 : u14 in 0..11180                   ; line 15
;:     v6 = sum -2942 - 11*$x[0]:u8 + 6*$x[1]:u8 + 23*$x[2]:u8 - 27*$x[3]:u8 + 29*$x[4]:u8 + 3*$x[5]:u8 : i15 in -12632..12613  ; line 11
;:     v7 = shr v6, 31 : u1                                      ; line 15
;:     v8 = select v7, 0, v6 : u14 in 0..12613                   ; line 15
;:     exit halted                                               ; line 18
;:     output v2                                                 ; line 18
;:     output v5                                                 ; line 18
;:     output v8                                                 ; line 18
;:     end                                                       ; line 18
