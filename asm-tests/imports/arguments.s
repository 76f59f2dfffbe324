; Arrays of any shape, rows that a counter chooses, cells, elements and constants.
;! run m=1,2,3,4,5,6 k=-3 -> all=21 rows=[6,9] pairs=[[-21,6],[10,20]]
.input  m[2][3]: u8, k
.output all, rows[2], pairs[2][2]: i16
.data   start[4] = {7, -2, 5, 10}, factors[2] = {0, 2}
.import sum, "guest.wasm"
.import times, "guest.wasm", "scale"
        CALL sum, m, #6
        STORE all
.for i, 0, 2
        CALL sum, m[i], #3 - i
        STORE rows[i]
.endfor
.for i, 0, 4
        LOAD start[i]
        STORE pairs[i / 2][i % 2]
.endfor
        CALL times, pairs[0], k
        CALL times, pairs[1], factors[1]
        HALT
