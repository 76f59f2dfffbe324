; A negative multiple is subtracted.
.input a: u5, b
        LOAD a
        MUL #-100
        ADD b
        HALT
;; after demand
;: s0:
;:     v0 = mul $a:u5, -100 : i13&0x1ffc in -3100..0 by 100      ; line 4
;:     v1 = add v0, $b : u32                                     ; line 5
;:     exit halted                                               ; line 6
;:     output v1                                                 ; line 6
;:     end                                                       ; line 6
;; after subtractions
;: s0:
;:     v0 = mul $a:u5, 100 : u12&0xffc in 0..3100 by 100         ; line 4
;:     v1 = sub $b, v0 : u32                                     ; line 5
;:     exit halted                                               ; line 6
;:     output v1                                                 ; line 6
;:     end                                                       ; line 6
