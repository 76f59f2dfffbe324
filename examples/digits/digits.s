; Reads a handwritten digit with a neural network: 28 by 28 pixels, 128 hidden neurons, 10 scores.
; train.py made the weights, and docs/networks.md says how to bring your own.
;
; $ vramrun examples/digits/digits.s --input examples/digits/images/7.npy
; digit = 7
; scores = [8662, 3866, -5878, -9231, -433, 943, -2463, 10989, -8068, 1493]

.const  PIXELS = 28 * 28, HIDDEN = 128, DIGITS = 10
.const  SHIFT = 11          ; as train.py prints it
.input  image[PIXELS]: u8   ; row by row; 0 is paper and 255 is ink
.output digit: u4, scores[DIGITS]
.data   w1[HIDDEN][PIXELS]: i8 = file("w1.npy"), b1[HIDDEN] = file("b1.npy")
.data   w2[DIGITS][HIDDEN]: i8 = file("w2.npy"), b2[DIGITS] = file("b2.npy")
.data   hidden[HIDDEN]: u8, sum, best

; Leaves bias[n] + the sum of weights[n][i] * inputs[i] in the accumulator.
.macro neuron n, weights, bias, inputs, count
        LOAD bias[n]
.for i, 0, count
        STORE sum
        LOAD inputs[i]
        MUL weights[n][i]
        ADD sum
.endfor
.endm

.for n, 0, HIDDEN
        neuron n, w1, b1, image, PIXELS
        SAR #SHIFT      ; back to a byte: shift, and clamp
        MAX #0
        MIN #255
        STORE hidden[n]
.endfor

.for d, 0, DIGITS
        neuron d, w2, b2, hidden, HIDDEN
        STORE scores[d]
.endfor

        LOAD scores[0]  ; the first of the highest scores wins
        STORE best
.for d, 1, DIGITS
        LOAD scores[d]
        JLE best, beaten
        STORE best
        LOAD #d
        STORE digit
beaten:
.endfor
        HALT
