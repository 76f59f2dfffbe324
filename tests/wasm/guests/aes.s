; The interface of aes.c.
.input  key[16]: u8, plaintext[16]: u8
.output ciphertext[16]: u8
.import aes, "aes.wasm"

        CALL aes, key, plaintext, ciphertext
        HALT
