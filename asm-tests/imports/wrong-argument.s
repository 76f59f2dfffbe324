.import sum, "guest.wasm"
.data   typed[4]: u8, untyped[4]
.macro total v
        CALL sum, v, #4 ;! error E034 type
.endm
        total typed
        total untyped ;! related
        HALT
