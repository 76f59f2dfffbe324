; The quotient is read too, so nothing changes.
.input a, b
.data x, q
        LOAD a
        DIV b
        STORE q
        MUL b
        STORE x
        LOAD a
        SUB x
        XOR q
        HALT
;; after remainders
;: s0:
;:     v0 = iszero $b : u1                                       ; line 5
;:     mark                                                      ; line 5
;:     check v0.0 ? division-by-zero : s1                        ; line 5
;: s1:
;:     v3 = div $a, $b : u32                                     ; line 5
;:     v4 = mul v3, $b : u32                                     ; line 7
;:     v5 = sub $a, v4 : u32                                     ; line 10
;:     v6 = xor v5, v3 : u32                                     ; line 11
;:     exit halted                                               ; line 12
;:     output v6                                                 ; line 12
;:     end                                                       ; line 12
;: s2:
;:     exit division-by-zero                                     ; line 5
;:     end                                                       ; line 5
