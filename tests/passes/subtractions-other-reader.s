; The multiple is an output too, so it stays negative.
.input a: u5, b
.output m, s
        LOAD a
        MUL #-100
        STORE m
        ADD b
        STORE s
        HALT
;; after subtractions
;: s0:
;:     v0 = mul $a:u5, -100 : i13&0x1ffc in -3100..0 by 100      ; line 5
;:     v1 = add v0, $b : u32                                     ; line 7
;:     exit halted                                               ; line 9
;:     output v0                                                 ; line 9
;:     output v1                                                 ; line 9
;:     end                                                       ; line 9
