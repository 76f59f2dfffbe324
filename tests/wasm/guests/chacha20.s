; The interface of chacha20.c.
.input  key[8]: u32, counter: u32, nonce[3]: u32
.output block[16]: u32
.import chacha20, "chacha20.wasm"

        CALL chacha20, key, counter, nonce, block
        HALT
