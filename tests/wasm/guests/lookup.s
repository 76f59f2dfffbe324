; The interface of lookup.c.
.input  i: u8, divisor: i8
.output result: i32
.import lookup, "lookup.wasm"

        CALL lookup, i, divisor
        STORE result
        HALT
