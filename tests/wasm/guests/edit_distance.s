; The interface of edit_distance.c.
.const  M = 6, N = 7
.input  a[M]: u8, b[N]: u8
.output distance: i32
.import edit_distance, "edit_distance.wasm"

        CALL edit_distance, a, #M, b, #N
        STORE distance
        HALT
