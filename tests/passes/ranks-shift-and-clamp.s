; A shift with a clamp, after a sum, is a rank among evenly spaced places.
.input x[4]: u8
.output y[2]: u8
.data w[2][4] = {113, -97, 71, 125, -119, 87, 101, -53}, sum
.for n, 0, 2
        LOAD #0
.for i, 0, 4
        STORE sum
        LOAD x[i]
        MUL w[n][i]
        ADD sum
.endfor
        SAR #6
        MAX #0
        MIN #255
        STORE y[n]
.endfor
        HALT
;; after remainders
;: s0:
;:     v0 = sum 0 + 113*$x[0]:u8 - 97*$x[1]:u8 + 71*$x[2]:u8 + 125*$x[3]:u8 : i18 in -24735..78795 needs 0x3ffc0  ; line 10
;:     v2 = sar v0, 6 : i12 in -387..1231                        ; line 13
;:     v3 = shr v2, 31 : u1                                      ; line 14
;:     v4 = select v3, 0, v2 : u11 in 0..1231                    ; line 14
;:     v5 = less v4, 255 : u1                                    ; line 15
;:     v6 = select v5, v4, 255 : u8                              ; line 15
;:     v7 = sum 0 - 119*$x[0]:u8 + 87*$x[1]:u8 + 101*$x[2]:u8 - 53*$x[3]:u8 : i17 in -43860..47940 needs 0x1ffc0  ; line 10
;:     v9 = sar v7, 6 : i11 in -686..749                         ; line 13
;:     v10 = shr v9, 31 : u1                                     ; line 14
;:     v11 = select v10, 0, v9 : u10 in 0..749                   ; line 14
;:     v12 = less v11, 255 : u1                                  ; line 15
;:     v13 = select v12, v11, 255 : u8                           ; line 15
;:     exit halted                                               ; line 18
;:     output v6                                                 ; line 18
;:     output v13                                                ; line 18
;:     end                                                       ; line 18
;; after ranks
;: s0:
;:     v0 = sum 0 + 113*$x[0]:u8 - 97*$x[1]:u8 + 71*$x[2]:u8 + 125*$x[3]:u8 : i18 in -24735..78795  ; line 10
;:     v6 = rank v0 among [64, 128, 192, 256, 320, 384, 448, 512, 247 more] + 0 : u8  ; line 15
;:     v7 = sum 0 - 119*$x[0]:u8 + 87*$x[1]:u8 + 101*$x[2]:u8 - 53*$x[3]:u8 : i17 in -43860..47940  ; line 10
;:     v13 = rank v7 among [64, 128, 192, 256, 320, 384, 448, 512, 247 more] + 0 : u8  ; line 15
;:     exit halted                                               ; line 18
;:     output v6                                                 ; line 18
;:     output v13                                                ; line 18
;:     end                                                       ; line 18
