; The interface of linked_list.c.
.const  N = 5
.maxcost 2500
.input  v[N]: i32
.output s[N]: i32
.import linked_list, "linked_list.wasm"

        CALL linked_list, v, s, #N
        HALT
