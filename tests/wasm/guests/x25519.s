; The interface of rust/x25519.
.input  scalar[32]: u8, point[32]: u8
.output shared[32]: u8
.import x25519, "x25519.wasm"

        CALL x25519, scalar, point, shared
        HALT
