; Stores pay only for the elements that are read.
.input a, b, v
.data w[1000]
        LOAD v
        STORE w[a]
        STORE w[b]
        LOAD w[0]
        HALT
;; after demand
;: s0:
;:     v0 = lessu $a, 1000 : u1                                  ; line 5
;:     mark                                                      ; line 5
;:     check !v0.0 ? index-out-of-range : s1                     ; line 5
;: s1:
;:     v3 = decode $a&0x3ff                                      ; line 5
;:     v4 = store $v over 0 by v3                                ; line 5
;:     v5 = stored v4[0], 0 : u32                                ; line 5
;:     v1005 = lessu $b, 1000 : u1                               ; line 6
;:     mark                                                      ; line 6
;:     check !v1005.0 ? index-out-of-range : s2                  ; line 6
;: s2:
;:     v1009 = decode $b&0x3ff                                   ; line 6
;:     v1010 = store $v over v1008 by v1009                      ; line 6
;:     v1011 = stored v1010[0], v5 : u32                         ; line 6
;:     exit halted                                               ; line 8
;:     output v1011                                              ; line 8
;:     end                                                       ; line 8
;: s3:
;:     exit index-out-of-range                                   ; line 5
;:     end                                                       ; line 5
