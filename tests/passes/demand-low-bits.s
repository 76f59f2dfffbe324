; Only the low bits of a product are needed, and so only those of the sum before it.
.input a, b
        LOAD a
        ADD b
        MUL a
        AND #15
        HALT
;; after demand
;: s0:
;:     v0 = add $a, $b : u32 needs 0xf                           ; line 4
;:     v1 = mul v0, $a : u32 needs 0xf                           ; line 5
;:     v2 = and v1, 15 : u4                                      ; line 6
;:     exit halted                                               ; line 7
;:     output v2                                                 ; line 7
;:     end                                                       ; line 7
;; after layout
;: line 4: 3 rows [gates]
;: line 5: 13 rows [gates]
;: line 7: 1 moves []
