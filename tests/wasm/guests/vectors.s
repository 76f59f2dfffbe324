; The interface of rust/vectors.
.input  readings[6]: u16, position: u8
.output total: u16
.import vectors, "vectors.wasm"

        CALL vectors, readings, position
        STORE total
        HALT
