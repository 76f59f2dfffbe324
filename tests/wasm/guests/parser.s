; The interface of parser.c.
.const  N = 10
.input  text[N]: u8
.output value: i32
.import parser, "parser.wasm"

        CALL parser, text, #N
        STORE value
        HALT
