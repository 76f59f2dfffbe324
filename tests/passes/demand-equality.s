; A test for equality needs no difference.
.input a, b
        LOAD a
        SUB b
        JMPZ l
        LOAD #0
        HALT
l:      LOAD #1
        HALT
;; after demand
;: s0:
;:     v1 = xor $a, $b : u32                                     ; line 5
;:     v2 = iszero v1 : u1                                       ; line 5
;:     branch v2.0 ? s2 : s1                                     ; line 5
;: s1:
;:     move 0 to v4                                              ; line 9
;:     goto s3                                                   ; line 9
;: s2:
;:     move 1 to v4                                              ; line 9
;:     goto s3                                                   ; line 9
;: s3:
;:     v4 = phi : u1                                             ; line 9
;:     exit halted                                               ; line 9
;:     output v4                                                 ; line 9
;:     end                                                       ; line 9
