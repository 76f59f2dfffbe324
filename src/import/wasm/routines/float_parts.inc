; The steps that the IEEE 754 routines share. A format has E bits of exponent and M of fraction.
;
; The routines take their operands from argument0 and argument1, and leave their result in r. They
; never branch, so all runs share one path. They round to the nearest, with ties to even, and every
; NaN that they give is the positive canonical one.
;
; The lowest bit of a significand is *sticky*: it is set if anything nonzero was dropped below it.

.macro is_nonzero
        SEQ #0
        XOR #1
.endm

.macro magnitude_of x, E, M
        LOAD x
        AND #(1 << (E + M)) - 1
.endm

; The sign stays in its place.
.macro sign_of x, E, M
        LOAD x
        AND #1 << (E + M)
.endm

.macro is_zero x, E, M
        magnitude_of x, E, M
        SEQ #0
.endm

; An infinity or a NaN.
.macro is_special x, E, M
        magnitude_of x, E, M
        SHR #M
        SEQ #(1 << E) - 1
.endm

.macro is_nan x, E, M
.data   special
        is_special x, E, M
        STORE special
        LOAD x
        AND #(1 << M) - 1
        is_nonzero
        AND special
.endm

.macro either_is_nan E, M
.data   first
        is_nan argument0, E, M
        STORE first
        is_nan argument1, E, M
        OR first
.endm

; A NaN if r is not 0, and otherwise x.
.macro nan_or x, E, M
        SEL #((2 << E) - 1) << (M - 1), x
.endm

; Orders the two operands by magnitude.
.macro order larger, smaller, E, M
.data   second
        magnitude_of argument1, E, M
        STORE second
        magnitude_of argument0, E, M
        SLTU second
        SEL argument1, argument0
        STORE larger
        XOR argument0
        XOR argument1
        STORE smaller
.endm

; A subnormal number has the exponent 1, and no leading bit.
.macro unpack x, exponent, significand, E, M
.data   is_subnormal
        magnitude_of x, E, M
        SHR #M
        STORE exponent
        SEQ #0
        STORE is_subnormal
        XOR exponent
        STORE exponent
        LOAD is_subnormal
        XOR #1
        SHL #M
        STORE significand
        LOAD x
        AND #(1 << M) - 1
        OR significand
        STORE significand
.endm

; How far r must move left for its leading bit to reach bit TOP. It takes 0 for 1.
.macro leading_zeros TOP
        OR #1
        SHL #63 - TOP
        CLZ
        AND #31 + 32 * (TOP > 31)
.endm

; Like unpack, but the significand has its leading bit, unless it is 0.
.macro unpack_normal x, exponent, significand, E, M
.data   count
        unpack x, exponent, significand, E, M
        leading_zeros M
        STORE count
        LOAD significand
        SHL count
        AND #(2 << M) - 1
        STORE significand
        LOAD exponent
        SUB count
        STORE exponent
.endm

; Shifts r right by a constant, into a sticky bit.
.macro drop_bits COUNT
.data   whole, sticky
        STORE whole
        AND #(2 << COUNT) - 1
        is_nonzero
        STORE sticky
        LOAD whole
        SHR #COUNT
        AND #~1
        OR sticky
.endm

; Shifts a significand right by r, into its sticky bit.
.macro shift_right significand, M
.const  STAGES = 5 + (M > 31)
.data   count, shifted
        MINU #(1 << STAGES) - 1
        STORE count
.for stage, 0, STAGES
        LOAD significand
        drop_bits 1 << stage
        STORE shifted
        LOAD count
        AND #1 << stage
        SEL shifted, significand
        STORE significand
.endfor
.endm

; Rounds EXTRA bits away, and gives a magnitude. The leading bit adds 1 to `exponent`, and a carry
; out of the fraction does so too.
.macro round exponent, significand, EXTRA, M
.data   up, high
        LOAD significand
        AND #(1 << EXTRA) | (1 << (EXTRA - 1)) - 1
        is_nonzero              ; odd, or more than a tie
        STORE up
        LOAD significand
        SHR #EXTRA - 1
        AND up
        STORE up
        LOAD exponent
        SHL #M
        STORE high
        LOAD significand
        SHR #EXTRA
        ADD high
        ADD up
.endm

; Like round, for any exponent. That is the true one if the leading bit is bit M + 3. It may also be
; bit M + 4. The result may be subnormal, or past the largest number.
.macro round_any exponent, significand, E, M
.data   carry
        LOAD significand
        SHR #M + 4
        STORE carry
        LOAD #1
        SUB exponent
        MAX carry
        shift_right significand, M
        LOAD exponent
        ADD carry
        SUB #1
        MAX #0
        MIN #(1 << E) - 2
        STORE exponent
        round exponent, significand, 3, M
.endm

; Makes the result of the magnitude in r, which may have overflowed.
.macro finish sign, infinite, invalid, E, M
.data   result
        STORE result
        SHR #M
        SLTU #(1 << E) - 1
        XOR #1
        OR infinite
        SEL #((1 << E) - 1) << M, result
        AND #(1 << (E + M)) - 1
        OR sign
        STORE result
        LOAD invalid
        nan_or result, E, M
.endm
