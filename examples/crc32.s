; The CRC-32 of zip and PNG, over 64 bytes given as 16 little-endian words.
; It needs only XOR, constant shifts and constant masks, so no instruction has any rows.
;
; $ vramrun examples/crc32.s --input examples/crc32.bin --hex
; crc = 0x21091720

.const  WORDS = 16, POLYNOMIAL = 0xEDB8_8320
.input  message[WORDS]
.output crc
.data   rest, reduction

        LOAD #~0
.for word, 0, WORDS
        XOR message[word]
  .for bit, 0, 32       ; shift right, and add the polynomial if a 1 fell out
        STORE rest
        SHL #31
        SAR #31
        AND #POLYNOMIAL
        STORE reduction
        LOAD rest
        SHR #1
        XOR reduction
  .endfor
.endfor
        NOT
        STORE crc
        HALT
