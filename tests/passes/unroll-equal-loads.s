; Equal loads are emitted once.
.input a, v[64]
        LOAD v[a]
        XOR #1
        AND v[a]
        HALT
;; after unroll
;: s0:
;:     v0 = lessu $a, 64 : u1                                    ; line 3
;:     mark                                                      ; line 3
;:     check !v0.0 ? index-out-of-range : s1                     ; line 3
;: s1:
;:     v3 = load $a from [$v[0], $v[1], $v[2], $v[3], $v[4], $v[5], $v[6], $v[7], 56 more] : u32  ; line 3
;:     v4 = xor v3, 1 : u32                                      ; line 4
;:     v5 = and v4, v3 : u32                                     ; line 5
;:     exit halted                                               ; line 6
;:     output v5                                                 ; line 6
;:     end                                                       ; line 6
;: s2:
;:     exit index-out-of-range                                   ; line 3
;:     end                                                       ; line 3
