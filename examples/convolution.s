; Finds the edges in an image by convolving it with Sobel's two kernels. An edge's strength is
; |across| + |down|, up to 255. Pixels at the border have no result.
;
; $ vramrun examples/convolution.s --input examples/convolution.json
; edges = [[0, 0, 0, 0, 0, 0], [0, 40, 80, 80, 80, 80], [0, 80, 120, 80, 80, 80], [0, 80, 80, 0, 0, 0], [0, 80, 80, 0, 0, 0], [0, 80, 80, 0, 0, 0]]

.const  SIDE = 8, K = 3, INNER = SIDE - K + 1
.input  image[SIDE][SIDE]: u8
.output edges[INNER][INNER]: u8
.data   across[K][K] = {-1, 0, 1, -2, 0, 2, -1, 0, 1}
.data   down[K][K] = {-1, -2, -1, 0, 0, 0, 1, 2, 1}
.data   sum, strength

; Leaves the weighted sum of the window at (row, column) in the accumulator.
.macro convolve kernel, row, column
        LOAD #0
.for i, 0, K
  .for j, 0, K
        STORE sum
        LOAD image[row + i][column + j]
        MUL kernel[i][j]
        ADD sum
  .endfor
.endfor
.endm

.for y, 0, INNER
  .for x, 0, INNER
        convolve across, y, x
        ABS
        STORE strength
        convolve down, y, x
        ABS
        ADD strength
        MIN #255
        STORE edges[y][x]
  .endfor
.endfor
        HALT
