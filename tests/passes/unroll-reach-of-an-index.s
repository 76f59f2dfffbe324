; A table holds only what its index can reach, and that index needs no check.
.input a, v[64]
.data x
        LOAD a
        MODU #5
        MUL #12
        STORE x
        LOAD v[x+3]
        HALT
;; after demand
;: s0:
;:     v0 = modu $a, 5 : u3 in 0..4                              ; line 5
;:     v1 = mul v0, 12 : u6&0x3c in 0..48 by 12                  ; line 6
;:     v2 = load v1 from [$v[3], $v[15], $v[27], $v[39], $v[51]] : u32  ; line 8
;:     exit halted                                               ; line 9
;:     output v2                                                 ; line 9
;:     end                                                       ; line 9
