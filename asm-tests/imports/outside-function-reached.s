.input  a
.import ask, "guest.wasm" ;! error E033 outside
        CALL ask, a
        HALT
