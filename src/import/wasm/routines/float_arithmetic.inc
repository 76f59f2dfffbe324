; Sums, products, quotients and square roots of floats.

.macro float_add E, M
.data   larger, smaller, exponent, sum, other_exponent, addend, subtracts, count
.data   sign, infinite, invalid
        order larger, smaller, E, M
        unpack larger, exponent, sum, E, M
        unpack smaller, other_exponent, addend, E, M

        SHL #3                  ; room for a guard, a round and a sticky bit
        STORE addend
        LOAD exponent
        SUB other_exponent
        AND #(1 << E) - 1
        shift_right addend, M

        LOAD argument0
        XOR argument1
        SHL #63 - E - M
        SAR #63
        STORE subtracts         ; all ones if the signs differ
        LOAD sum                ; one adder does both, since a - b = ~(~a + b)
        SHL #3
        XOR subtracts
        ADD addend
        XOR subtracts
        AND #(32 << M) - 1
        STORE sum

        leading_zeros M + 4
        MINU exponent           ; a subnormal sum stops short
        STORE count
        LOAD exponent
        SUB count
        AND #(1 << E) - 1
        STORE exponent
        LOAD sum
        SEL exponent, #0
        STORE exponent

        LOAD sum                ; x - x is +0
        SEL #0, subtracts
        NOT
        AND larger
        AND #1 << (E + M)
        STORE sign
        is_special larger, E, M
        STORE infinite
        is_special smaller, E, M
        AND subtracts
        STORE invalid
        is_nan larger, E, M
        OR invalid
        STORE invalid

        LOAD sum
        SHL count
        AND #(32 << M) - 1
        STORE sum
        round exponent, sum, 4, M
        finish sign, infinite, invalid, E, M
.endm

.macro float_sub E, M
        LOAD argument1
        XOR #1 << (E + M)
        STORE argument1
        float_add E, M
.endm

; The upper M + 5 bits of the product of two significands.
.macro multiply_significands a, b, M
.if M < 32
        LOAD a
        MUL b
        drop_bits M - 3
.else
.const  HALF = M / 2 + 1, LOWER = (1 << HALF) - 1
.data   a_low, a_high, b_low, b_high, low, middle, high
        LOAD a
        AND #LOWER
        STORE a_low
        LOAD a
        SHR #HALF
        STORE a_high
        LOAD b
        SHR #HALF
        STORE b_high
        LOAD b
        AND #LOWER
        STORE b_low

        MUL a_low
        STORE low
        SHR #HALF
        STORE middle
        LOAD a_low
        MUL b_high
        ADD middle
        STORE middle
        LOAD a_high
        MUL b_low
        ADD middle
        STORE middle
        SHR #HALF
        STORE high
        LOAD a_high
        MUL b_high
        ADD high
        AND #(1 << (2 * M + 2 - 2 * HALF)) - 1
        SHL #2 * HALF - (M - 3)
        STORE high

        LOAD low
        AND #LOWER
        STORE low
        LOAD middle
        AND #LOWER
        SHL #HALF
        OR low
        drop_bits M - 3
        OR high
.endif
.endm

.macro float_mul E, M
.const  BIAS = (1 << (E - 1)) - 1
.data   larger, smaller, exponent, product, other_exponent, factor, sign, infinite, invalid
        order larger, smaller, E, M
        unpack larger, exponent, product, E, M  ; if even this is subnormal, the product is 0
        unpack_normal smaller, other_exponent, factor, E, M
        ADD exponent
        SUB #BIAS
        STORE exponent
        is_zero smaller, E, M
        SEL #0, exponent
        STORE exponent
        multiply_significands product, factor, M
        STORE product

        LOAD argument0
        XOR argument1
        AND #1 << (E + M)
        STORE sign
        is_special larger, E, M
        STORE infinite
        is_zero smaller, E, M
        AND infinite
        STORE invalid
        is_nan larger, E, M
        OR invalid
        STORE invalid

        round_any exponent, product, E, M
        finish sign, infinite, invalid, E, M
.endm

; M + 5 bits of a / b. A remainder that has turned negative is not restored: the next step adds
; instead, so each takes one adder. The words lie at the top, where the sign is.
.macro divide_significands a, b, M
.const  UP = 62 - M
.data   divisor, remainder, subtracts, quotient
        LOAD b
        SHL #UP
        STORE divisor
        LOAD #0
        STORE quotient
        LOAD #-1 << UP
        STORE subtracts
        LOAD a
        SHL #UP
.for bit, M + 4, -1, -1
        XOR subtracts
        ADD divisor
        XOR subtracts
        STORE remainder
        NOT
        SAR #63
        AND #-1 << UP
        STORE subtracts
        SHR #63
        SHL #bit
        OR quotient
        STORE quotient
        LOAD remainder
        SHL #1
.endfor
        LOAD remainder          ; an exact quotient ends in 0, which leaves -divisor
        ADD divisor
        is_nonzero
        OR quotient
.endm

.macro float_div E, M
.const  BIAS = (1 << (E - 1)) - 1
.data   exponent, quotient, other_exponent, divisor, vanishes, sign, infinite, invalid
        unpack_normal argument1, other_exponent, divisor, E, M
        unpack_normal argument0, exponent, quotient, E, M
        SUB other_exponent
        ADD #BIAS - 1
        STORE exponent
        divide_significands quotient, divisor, M
        STORE quotient

        LOAD argument0
        XOR argument1
        AND #1 << (E + M)
        STORE sign
        is_zero argument0, E, M
        STORE vanishes
        is_special argument1, E, M
        OR vanishes
        STORE vanishes
        is_special argument0, E, M
        STORE infinite
        is_zero argument1, E, M
        OR infinite
        STORE infinite
        AND vanishes            ; 0 / 0, or an infinity by another
        STORE invalid
        either_is_nan E, M
        OR invalid
        STORE invalid

        LOAD vanishes           ; so small that it rounds to 0
        SEL #-M - 8, exponent
        STORE exponent
        round_any exponent, quotient, E, M
        finish sign, infinite, invalid, E, M
.endm

.macro float_sqrt E, M
.const  BIAS = (1 << (E - 1)) - 1
.data   exponent, radicand, doubled, root, remainder, trial, is_short, result
        unpack_normal argument0, exponent, radicand, E, M
        ADD #BIAS - 2
        STORE exponent
        LOAD radicand
        SHL #1
        STORE doubled
        LOAD exponent           ; an odd exponent gives a factor of 2 to the significand
        AND #1
        SEL doubled, radicand
        SHL #62 - M
        STORE radicand
        LOAD exponent
        SHR #1
        AND #(1 << E) - 1
        STORE exponent

        LOAD #0
        STORE root
        STORE remainder
.for digit, 0, M + 2            ; as by hand, with two bits of the radicand for each digit
        LOAD radicand
        SHR #62
        STORE trial
        LOAD remainder
        SHL #2
        OR trial
        STORE remainder
        LOAD radicand
        SHL #2
        STORE radicand
        LOAD root
        SHL #2
        OR #1
        STORE trial
        LOAD remainder
        SUB trial
        STORE trial
        SHR #63
        STORE is_short
        SEL remainder, trial
        AND #(4 << digit) - 1   ; it is at most twice the root
        STORE remainder
        LOAD root
        SHL #1
        OR is_short
        XOR #1
        STORE root
.endfor
        SHL #1
        STORE root
        LOAD remainder
        is_nonzero
        OR root
        STORE root
        round exponent, root, 2, M
        AND #(1 << (E + M)) - 1
        STORE result

        LOAD argument0          ; each negative number and each NaN is past +infinity
        SEQ #((1 << E) - 1) << M
        SEL argument0, result
        STORE result
        LOAD #((1 << E) - 1) << M
        SLTU argument0
        nan_or result, E, M
        STORE result
        is_zero argument0, E, M
        SEL argument0, result
.endm
