; The interface of rust/ed25519.
.input  key[32]: u8, message[2]: u8, signature[64]: u8
.output valid: u1
.import ed25519, "ed25519.wasm"

        CALL ed25519, key, message, signature
        STORE valid
        HALT
