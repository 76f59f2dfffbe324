; The interface of merge_sort.c.
.const  N = 6
.input  v[N]: i32
.output s[N]: i32
.import merge_sort, "merge_sort.wasm"

        CALL merge_sort, v, s, #N
        HALT
