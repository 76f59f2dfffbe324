; A sum of products that is cut to 32 bits after each term stays one number.
.width 64
.input a: u32, b: u32, c: u32
.data x: u32
        LOAD a
        MUL b
        STORE x
        LOAD b
        MUL c
        ADD x
        STORE x
        LOAD x
        HALT
;; after demand
;: s0:
;:     v0 = mul $a:u32, $b:u32 : u64 needs 0xffffffff            ; line 6
;:     v1 = and v0, 4294967295 : u32                             ; line 7
;:     v2 = mul $b:u32, $c:u32 : u64 needs 0xffffffff            ; line 9
;:     v3 = add v2, v1 : u64 needs 0xffffffff                    ; line 10
;:     v4 = and v3, 4294967295 : u32                             ; line 11
;:     exit halted                                               ; line 13
;:     output v4                                                 ; line 13
;:     end                                                       ; line 13
;; after masks
;: s0:
;:     v0 = mul $a:u32, $b:u32 : u64 needs 0xffffffff            ; line 6
;:     v2 = mul $b:u32, $c:u32 : u64 needs 0xffffffff            ; line 9
;:     v3 = add v2, v0 : u64 needs 0xffffffff                    ; line 10
;:     v4 = and v3, 4294967295 : u32                             ; line 11
;:     exit halted                                               ; line 13
;:     output v4                                                 ; line 13
;:     end                                                       ; line 13
