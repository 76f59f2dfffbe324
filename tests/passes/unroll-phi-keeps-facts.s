; A phi keeps what is known on all its paths.
.input a, b, c
.data x
        LOAD a
        AND #15
        STORE x
        LOAD c
        JMPN l
        LOAD b
        AND #15
        STORE x
l:      LOAD x
        MUL x
        HALT
;; after demand
;: s0:
;:     v0 = and $a, 15 : u4                                      ; line 5
;:     branch $c.31 ? s2 : s1                                    ; line 8
;: s1:
;:     v2 = and $b, 15 : u4                                      ; line 10
;:     move v2 to v6                                             ; line 12
;:     goto s3                                                   ; line 12
;: s2:
;:     move v0 to v6                                             ; line 12
;:     goto s3                                                   ; line 12
;: s3:
;:     v6 = phi : u4                                             ; line 12
;:     v11 = mul v6, v6 : u8 in 0..225                           ; line 13
;:     exit halted                                               ; line 14
;:     output v11                                                ; line 14
;:     end                                                       ; line 14
