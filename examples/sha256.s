; SHA-256 (FIPS 180-4) of a message that pads to one block. The block and the digest are the
; standard's big-endian words, as values. The input file holds the padded message "abc".
;
; $ vramrun examples/sha256.s --input examples/sha256.json --hex
; digest = [0xba7816bf, 0x8f01cfea, 0x414140de, 0x5dae2223, 0xb00361a3, 0x96177a9c, 0xb410ff61, 0xf20015ad]

.input  block[16]
.output digest[8]
.data   w[64], a, b, c, d, e, f, g, h, t1, t2, part

.macro copy from, to
        LOAD from
        STORE to
.endm

; The standard's two kinds of sigma, left in the accumulator: two rotations of x, and a third
; rotation or a shift.
.macro two_rotations x, first, second
        STORE part
        LOAD x
        ROR #first
        XOR part
        STORE part
        LOAD x
        ROR #second
        XOR part
.endm

.macro small_sigma x, first, second, shift
        LOAD x
        SHR #shift
        two_rotations x, first, second
.endm

.macro big_sigma x, first, second, third
        LOAD x
        ROR #third
        two_rotations x, first, second
.endm

.macro finish index, word
        LOAD word
        ADD initial[index]
        STORE digest[index]
.endm

; The message schedule.
.for t, 0, 16
        copy block[t], w[t]
.endfor
.for t, 16, 64
        small_sigma w[t - 15], 7, 18, 3
        ADD w[t - 16]
        STORE w[t]
        small_sigma w[t - 2], 17, 19, 10
        ADD w[t - 7]
        ADD w[t]
        STORE w[t]
.endfor

        copy initial[0], a
        copy initial[1], b
        copy initial[2], c
        copy initial[3], d
        copy initial[4], e
        copy initial[5], f
        copy initial[6], g
        copy initial[7], h

.for t, 0, 64
        big_sigma e, 6, 11, 25
        STORE t1
        LOAD f          ; Ch(e, f, g) with one AND
        XOR g
        AND e
        XOR g
        ADD t1
        ADD h
        ADD w[t]
        ADD k[t]
        STORE t1

        big_sigma a, 2, 13, 22
        STORE t2
        LOAD a          ; Maj(a, b, c) with one AND
        XOR b
        STORE part
        LOAD b
        XOR c
        AND part
        XOR b
        ADD t2
        STORE t2

        copy g, h
        copy f, g
        copy e, f
        LOAD d
        ADD t1
        STORE e
        copy c, d
        copy b, c
        copy a, b
        LOAD t1
        ADD t2
        STORE a
.endfor

        finish 0, a
        finish 1, b
        finish 2, c
        finish 3, d
        finish 4, e
        finish 5, f
        finish 6, g
        finish 7, h
        HALT

; The first 32 bits of the fractions of the square roots of the first 8 primes.
.data   initial[8] = {
        0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
        0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
}

; The same, of the cube roots of the first 64 primes.
.data   k[64] = {
        0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5,
        0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
        0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3,
        0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
        0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc,
        0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
        0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7,
        0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
        0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13,
        0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
        0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3,
        0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
        0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5,
        0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
        0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208,
        0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
}
