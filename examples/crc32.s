; The CRC-32 of zip and PNG, over 64 bytes given as 16 little-endian words.
; It needs only XOR, constant shifts and constant masks, so no instruction has any rows.
;
; $ vramrun examples/crc32.s --input examples/crc32.bin --hex
; crc = 0x21091720

.const  WORDS = 16, POLYNOMIAL = 0xEDB8_8320
.input  message[WORDS]
.output crc
.data   word, bit, mask

; Doubles the number of low bits that are copies of bit 0, from count.
.macro spread count
        STORE mask
        SHL #count
        XOR mask
.endm

        LOAD #-1
        STORE crc

absorb: LOAD crc
        XOR message[word]
        STORE crc
        LOAD #32
        STORE bit

divide: LOAD crc        ; crc = (crc >> 1) ^ (POLYNOMIAL if crc is odd), with no branch
        AND #1
        spread 1
        spread 2
        spread 4
        spread 8
        spread 16
        AND #POLYNOMIAL
        STORE mask
        LOAD crc
        SHR #1
        XOR mask
        STORE crc
        LOAD bit
        SUB #1
        STORE bit
        JMPZ next
        JMP divide

next:   LOAD word
        ADD #1
        STORE word
        SUB #WORDS
        JMPN absorb

        LOAD crc
        XOR #-1
        STORE crc
        HALT
