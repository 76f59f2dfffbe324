; A translation neither sees the program's names nor hides them.
;! run v=1,2,3 -> memory=106
.input  v[3]: u8
.output memory
.const  a0 = 100
.import sum, "guest.wasm"
.macro RET
        ADD #a0
.endm
.macro call_0
        STORE memory
.endm
        CALL sum, v, #3
        RET
        call_0
        HALT
