; The imports of one file share its memory, however its path is spelt. The calls of labels between
; them, and those that a condition leaves out, change nothing.
;! run -> r=321
.import first, "guest.wasm", "next"
.import second, "../imports/guest.wasm", "next"
.data   digits
.macro digit callee, weight
        CALL callee
        MUL #weight
        CALL keep
.endm
        digit first, 1
.if 0
        CALL first
.endif
        digit second, 10
        digit first, 100
        HALT
keep:   ADD digits
        STORE digits
        RET
