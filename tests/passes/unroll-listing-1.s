; The paper's Listing 1. Loads and stores only rename, and the accumulator's phi is dead.
.input y, z
.data x
        LOAD y
        STORE x
        LOAD z
        JMPZ end
        LOAD x
        ADD #1
        STORE x
end:    LOAD x
        HALT
;; after unroll
;: s0:
;:     v0 = iszero $z : u1                                       ; line 7
;:     branch v0.0 ? s2 : s1                                     ; line 7
;: s1:
;:     v2 = add $y, 1 : u32                                      ; line 9
;:     move v2 to v3                                             ; line 11
;:     move v2 to v6                                             ; line 11
;:     goto s3                                                   ; line 11
;: s2:
;:     move 0 to v3                                              ; line 11
;:     move $y to v6                                             ; line 11
;:     goto s3                                                   ; line 11
;: s3:
;:     v3 = phi : u32                                            ; line 11
;:     v6 = phi : u32                                            ; line 11
;:     exit halted                                               ; line 12
;:     output v6                                                 ; line 12
;:     end                                                       ; line 12
;; after demand
;: s0:
;:     v0 = iszero $z : u1                                       ; line 7
;:     branch v0.0 ? s2 : s1                                     ; line 7
;: s1:
;:     v2 = add $y, 1 : u32                                      ; line 9
;:     move v2 to v6                                             ; line 11
;:     goto s3                                                   ; line 11
;: s2:
;:     move $y to v6                                             ; line 11
;:     goto s3                                                   ; line 11
;: s3:
;:     v6 = phi : u32                                            ; line 11
;:     exit halted                                               ; line 12
;:     output v6                                                 ; line 12
;:     end                                                       ; line 12
