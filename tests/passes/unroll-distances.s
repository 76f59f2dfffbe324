; Squared distances from one point share its squares.
.input x[3]: u8
.output d[4]
.data t[4][3] = {9, 200, 31, 77, 5, 140, 255, 18, 60, 3, 99, 171}, e, sum
.for n, 0, 4
        LOAD #0
        STORE sum
.for i, 0, 3
        LOAD x[i]
        SUB t[n][i]
        STORE e
        MUL e
        ADD sum
        STORE sum
.endfor
        STORE d[n]
.endfor
        HALT
;; after demand
;: s0:
;:     v0 = mul $x[0]:u8, $x[0]:u8 : u16 in 0..65025             ; line 12
;:     v1 = mul $x[1]:u8, $x[1]:u8 : u16 in 0..65025             ; line 12
;:     v2 = mul $x[2]:u8, $x[2]:u8 : u16 in 0..65025             ; line 12
;:     v3 = sum 41042 - 400*$x[1]:u8 + 1*v1 + 1*v0 - 18*$x[0]:u8 + 1*v2 - 62*$x[2]:u8 : u18 in 0..150692  ; line 12
;:     v4 = sum 25554 - 10*$x[1]:u8 + 1*v1 + 1*v0 - 154*$x[0]:u8 + 1*v2 - 280*$x[2]:u8 : u17 in 0..113784  ; line 12
;:     v5 = sum 68949 - 36*$x[1]:u8 + 1*v1 + 1*v0 - 510*$x[0]:u8 + 1*v2 - 120*$x[2]:u8 : u18 in 0..159219  ; line 12
;:     v6 = sum 39051 - 198*$x[1]:u8 + 1*v1 + 1*v0 - 6*$x[0]:u8 + 1*v2 - 342*$x[2]:u8 : u17 in 0..117081  ; line 12
;:     exit halted                                               ; line 18
;:     output v3                                                 ; line 18
;:     output v4                                                 ; line 18
;:     output v5                                                 ; line 18
;:     output v6                                                 ; line 18
;:     end                                                       ; line 18
