; The order of floats.

; A signed word that rises with x, and puts -0 below +0.
.macro order_key x, E, M
.data   flips
        LOAD x
        SHL #63 - E - M
        SAR #63
        STORE flips
        magnitude_of x, E, M
        XOR flips
.endm

; Whether a comes before b in that order.
.macro precedes a, b, E, M
.data   second
        order_key b, E, M
        STORE second
        order_key a, E, M
        SLT second
.endm

; Corrects the truth in r: two zeros give OF_ZEROS whatever their signs, and a NaN gives 0.
.macro unless_special OF_ZEROS, E, M
.data   truth
        STORE truth
        LOAD argument0
        OR argument1
        AND #(1 << (E + M)) - 1
        SEL truth, #OF_ZEROS
        STORE truth
        either_is_nan E, M
        XOR #1
        AND truth
.endm

.macro float_eq E, M
        LOAD argument0
        SEQ argument1
        unless_special 1, E, M
.endm

.macro float_ne E, M
        float_eq E, M
        XOR #1
.endm

.macro float_lt E, M
        precedes argument0, argument1, E, M
        unless_special 0, E, M
.endm

.macro float_gt E, M
        precedes argument1, argument0, E, M
        unless_special 0, E, M
.endm

.macro float_le E, M
        precedes argument1, argument0, E, M
        XOR #1
        unless_special 1, E, M
.endm

.macro float_ge E, M
        precedes argument0, argument1, E, M
        XOR #1
        unless_special 1, E, M
.endm

.macro choose if_first_precedes, otherwise, E, M
.data   chosen
        precedes argument0, argument1, E, M
        SEL if_first_precedes, otherwise
        STORE chosen
        either_is_nan E, M
        nan_or chosen, E, M
.endm

.macro float_min E, M
        choose argument0, argument1, E, M
.endm

.macro float_max E, M
        choose argument1, argument0, E, M
.endm
