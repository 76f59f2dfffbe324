; One block of ChaCha20 (RFC 8439).
.input  key[8]: u32, counter: u32, nonce[3]: u32
.output block[16]: u32
.data   start[16] = {0x61707865, 0x3320646e, 0x79622d32, 0x6b206574}, x[16]

.macro mix a, b, d, count
        LOAD x[a]
        ADD x[b]
        STORE x[a]
        XOR x[d]
        ROL #count
        STORE x[d]
.endm

.macro quarter a, b, c, d
        mix a, b, d, 16
        mix c, d, b, 12
        mix a, b, d, 8
        mix c, d, b, 7
.endm

.for i, 0, 8
        LOAD key[i]
        STORE start[4 + i]
.endfor
        LOAD counter
        STORE start[12]
.for i, 0, 3
        LOAD nonce[i]
        STORE start[13 + i]
.endfor
.for i, 0, 16
        LOAD start[i]
        STORE x[i]
.endfor
.for round, 0, 10
  .for i, 0, 4
        quarter i, 4 + i, 8 + i, 12 + i
  .endfor
  .for i, 0, 4
        quarter i, 4 + (i + 1) % 4, 8 + (i + 2) % 4, 12 + (i + 3) % 4
  .endfor
.endfor
.for i, 0, 16
        LOAD x[i]
        ADD start[i]
        STORE block[i]
.endfor
        HALT
