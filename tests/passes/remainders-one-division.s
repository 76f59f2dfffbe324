; A remainder that is spelt out is one division, which the line of DIV pays for.
.input a, b
.data x
        LOAD a
        DIV b
        MUL b
        STORE x
        LOAD a
        SUB x
        HALT
;; after demand
;: s0:
;:     v0 = iszero $b : u1                                       ; line 5
;:     mark                                                      ; line 5
;:     check v0.0 ? division-by-zero : s1                        ; line 5
;: s1:
;:     v3 = div $a, $b : u32                                     ; line 5
;:     v4 = mul v3, $b : u32                                     ; line 6
;:     v5 = sub $a, v4 : u32                                     ; line 9
;:     exit halted                                               ; line 10
;:     output v5                                                 ; line 10
;:     end                                                       ; line 10
;: s2:
;:     exit division-by-zero                                     ; line 5
;:     end                                                       ; line 5
;; after remainders
;: s0:
;:     v0 = iszero $b : u1                                       ; line 5
;:     mark                                                      ; line 5
;:     check v0.0 ? division-by-zero : s1                        ; line 5
;: s1:
;:     v5 = mod $a, $b : u32                                     ; line 5
;:     exit halted                                               ; line 10
;:     output v5                                                 ; line 10
;:     end                                                       ; line 10
;: s2:
;:     exit division-by-zero                                     ; line 5
;:     end                                                       ; line 5
;; after layout
;: line 5: 1178 rows [check gates]
;: line 10: 1 moves []
