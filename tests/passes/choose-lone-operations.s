; A lone sum stays in gates, and a lone product does not.
.input a, b, c
.output s, p
        LOAD a
        XOR c
        ADD b
        STORE s
        LOAD a
        MUL c
        STORE p
        HALT
;; after choose
;: s0:
;:     v0 = xor $a, $c : u32                                     ; line 5
;:     v1 = add v0, $b : u32                                     ; line 6
;:     v2 = mul $a, $c : u32 as number, split                    ; line 9
;:     exit halted                                               ; line 11
;:     output v1                                                 ; line 11
;:     output v2                                                 ; line 11
;:     end                                                       ; line 11
;; after layout
;: line 6: 31 rows [gates]
;: line 9: 503 rows [lift product split]
;: line 11: 2 moves []
