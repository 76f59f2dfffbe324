; The interface of bytecode.c.
.const  N = 6
.input  code[N]: u8, x: u32
.output top: i32
.import bytecode, "bytecode.wasm"

        CALL bytecode, code, #N, x
        STORE top
        HALT
