.import sum, "guest.wasm"
.data   m[2][4]: u8
top:    CALL top, m ;! error E009 `top` is a label, so its call takes no arguments
        CALL sum, m, 8 ;! error E012 write `#8`
        CALL sum, m[2], #4 ;! error E015 out of range
        CALL sum, top, #4 ;! error E013 is a label
        CALL sun, m, #4 ;! error E010 did you mean `sum`?
        LOAD sum ;! error E013 is an import
        JMP sum ;! error E013 is an import
