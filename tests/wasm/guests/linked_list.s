; The interface of linked_list.c.
.const  N = 5
.input  v[N]: i32
.output s[N]: i32
.import linked_list, "linked_list.wasm"

        CALL linked_list, v, s, #N
        HALT
