; Floats to whole floats, to and from integers, and to the other format.

; The bits of argument0 that stand for less than 1, if it is at least 1.
.macro fraction_mask E, M
.data   places
        magnitude_of argument0, E, M
        SHR #M
        SUB #(1 << (E - 1)) - 1
        MINU #M
        STORE places
        LOAD #(1 << M) - 1
        SHR places
.endm

; Adds r to the magnitude and cuts `fraction` off. A number below 1 becomes `small`, 0 or 1.
.macro cut_fraction fraction, small, E, M
.const  BIAS = (1 << (E - 1)) - 1
.data   whole, below_one
        AND fraction
        ADD argument0
        OR fraction
        XOR fraction
        AND #(1 << (E + M)) - 1
        STORE whole
        LOAD small
        SEL #BIAS << M, #0
        STORE below_one
        magnitude_of argument0, E, M
        SHR #M
        SLTU #BIAS
        SEL below_one, whole
        STORE whole
        sign_of argument0, E, M
        OR whole
        STORE whole
        is_nan argument0, E, M
        nan_or whole, E, M
.endm

; Away from zero if r is 1, and toward it if r is 0.
.macro round_directed E, M
.data   away, fraction
        STORE away
        is_zero argument0, E, M
        XOR #1
        AND away
        STORE away
        fraction_mask E, M
        STORE fraction
        LOAD away
        SHL #63
        SAR #63
        cut_fraction fraction, away, E, M
.endm

.macro float_trunc E, M
        LOAD #0
        round_directed E, M
.endm

.macro float_floor E, M
        LOAD argument0
        SHR #E + M
        round_directed E, M
.endm

.macro float_ceil E, M
        LOAD argument0
        SHR #E + M
        XOR #1
        round_directed E, M
.endm

.macro float_nearest E, M
.const  HALF = ((1 << (E - 1)) - 2) << M
.data   fraction, is_odd, is_past_half
        magnitude_of argument0, E, M
        SLTU #HALF + 1
        XOR #1
        STORE is_past_half
        fraction_mask E, M
        STORE fraction
        SHL #1
        OR #1
        XOR fraction            ; the bit that stands for 1
        AND argument0
        is_nonzero
        STORE is_odd
        LOAD fraction
        SHR #1
        ADD is_odd
        cut_fraction fraction, is_past_half, E, M
.endm

.macro float_from_integer BITS, SIGNED, E, M
.const  BIAS = (1 << (E - 1)) - 1
.data   sign, significand, count, exponent
        LOAD argument0
.if SIGNED
        SHR #BITS - 1
        SHL #E + M
        STORE sign
        LOAD argument0
        SHL #64 - BITS
        SAR #64 - BITS
        ABS
.endif
        STORE significand
        leading_zeros BITS - 1
        STORE count
        LOAD #BIAS + BITS - 2
        SUB count
        STORE exponent
        LOAD argument0
        SEL exponent, #0
        STORE exponent
        LOAD significand
        SHL count
        SHL #64 - BITS
        STORE significand
        round exponent, significand, 63 - M, M
        AND #(1 << (E + M)) - 1
        OR sign
.endm

; Rounds toward zero. What does not fit gives the nearest integer that does, and a NaN gives 0.
; argument1 then says whether it did fit.
.macro float_to_integer BITS, SIGNED, E, M
.const  BIAS = (1 << (E - 1)) - 1, ALL = (1 << BITS) - 1
.data   exponent, significand, count, negative, whole, bound
        unpack argument0, exponent, significand, E, M
        LOAD #BIAS + BITS - 1
        SUB exponent
        AND #BITS - 1
        STORE count
        LOAD significand
        SHL #63 - M
        SHR #64 - BITS
        SHR count
        STORE whole
        LOAD exponent
        SLTU #BIAS
        SEL #0, whole
        STORE whole

        LOAD argument0
        SHL #63 - E - M
        SAR #63
        STORE negative          ; all ones or none
.if SIGNED
        XOR #ALL >> 1
.else
        NOT
.endif
        AND #ALL
        STORE bound             ; the extreme of that sign, which is also its own magnitude
        SLTU whole
        XOR #1
        STORE argument1
        LOAD exponent
        SLTU #BIAS + BITS
        AND argument1
        STORE argument1

.if SIGNED
        LOAD whole
        ADD negative
        XOR negative
        AND #ALL
        STORE whole
.endif
        is_nan argument0, E, M
        SEL #0, bound
        STORE bound
        LOAD argument1
        SEL whole, bound
.endm

; From the format of FROM_E and FROM_M, to a wider or a narrower one.
.macro float_from_float FROM_E, FROM_M, E, M
.const  REBIAS = (1 << (E - 1)) - (1 << (FROM_E - 1))
.data   exponent, significand, sign, infinite, invalid
        LOAD argument0
        SHR #FROM_E + FROM_M
        SHL #E + M
        STORE sign
        is_special argument0, FROM_E, FROM_M
        STORE infinite
        is_nan argument0, FROM_E, FROM_M
        STORE invalid
.if M > FROM_M
        unpack_normal argument0, exponent, significand, FROM_E, FROM_M
        ADD #REBIAS - 1
        SHL #M
        STORE exponent
        is_zero argument0, FROM_E, FROM_M
        SEL #0, exponent
        STORE exponent
        LOAD significand
        SHL #M - FROM_M
        ADD exponent
.else
        unpack argument0, exponent, significand, FROM_E, FROM_M
        drop_bits FROM_M - M - 3
        STORE significand
        LOAD exponent
        ADD #REBIAS
        STORE exponent
        round_any exponent, significand, E, M
.endif
        finish sign, infinite, invalid, E, M
.endm
