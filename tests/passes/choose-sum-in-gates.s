; These words are each added once, so gates are cheaper than lifting them, and no sum is made.
.input x[4]
.data w[4] = {1, 2, 1, 4}, sum
.for i, 0, 4
        LOAD x[i]
        MUL w[i]
        ADD sum
        STORE sum
.endfor
        HALT
;; after demand
;: s0:
;:     v0 = sum 0 + 1*$x[0] + 2*$x[1] + 1*$x[2] + 4*$x[3] : u32  ; line 6
;:     exit halted                                               ; line 10
;:     output v0                                                 ; line 10
;:     end                                                       ; line 10
;; after choose
;: s0:
;:     v0 = shl $x[1], 1 : u32&0xfffffffe                        ; line 6
;:     v1 = add v0, $x[0] : u32                                  ; line 7
;:     v2 = add $x[2], v1 : u32                                  ; line 7
;:     v3 = shl $x[3], 2 : u32&0xfffffffc                        ; line 6
;:     v4 = add v3, v2 : u32                                     ; line 7
;:     exit halted                                               ; line 10
;:     output v4                                                 ; line 10
;:     end                                                       ; line 10
