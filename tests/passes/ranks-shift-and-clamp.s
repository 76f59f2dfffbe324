; A shift with a clamp, after a sum, is a rank among evenly spaced places.
.input x[4]: u8
.output y[2]: u8
.data w[2][4] = {113, -97, 71, 125, -119, 87, 101, -53}, sum
.for n, 0, 2
        LOAD #0
.for i, 0, 4
        STORE sum
        LOAD x[i]
        MUL w[n][i]
        ADD sum
.endfor
        SAR #6
        MAX #0
        MIN #255
        STORE y[n]
.endfor
        HALT
;; after remainders
;; after ranks
