; A word that was only tested needs no phi.
.input a, b
.data x
        LOAD a
        STORE x
        JMPN l
        LOAD b
l:      LOAD x
        HALT
;; after demand
;: s0:
;:     branch $a.31 ? s2 : s1                                    ; line 6
;: s1:
;:     goto s3                                                   ; line 8
;: s2:
;:     goto s3                                                   ; line 8
;: s3:
;:     exit halted                                               ; line 9
;:     output $a                                                 ; line 9
;:     end                                                       ; line 9
