; A 784-1024-1024-10 network. `run` copies this beside its random weights.

.input  image[784]: u8
.output best: u4, scores[10]
.data   w0[1024][784]: i8 = file("w0.bin"), first[1024]: u8
.data   w1[1024][1024]: i8 = file("w1.bin"), second[1024]: u8
.data   w2[10][1024]: i8 = file("w2.bin"), sum, most = -0x80000000

; r = the sum of x[i] * w[row][i]
.macro weigh x, w, row, inputs
        LOAD #0
  .for i, 0, inputs
        STORE sum
        LOAD x[i]
        MUL w[row][i]
        ADD sum
  .endfor
.endm

.macro hidden x, w, inputs, y
  .for j, 0, 1024
        weigh x, w, j, inputs
        SAR #11
        MAX #0
        MIN #255
        STORE y[j]
  .endfor
.endm

        hidden image, w0, 784, first
        hidden first, w1, 1024, second
.for j, 0, 10
        weigh second, w2, j, 1024
        STORE scores[j]
        JLE most, next
        STORE most
        LOAD #j
        STORE best
next:
.endfor
        HALT
