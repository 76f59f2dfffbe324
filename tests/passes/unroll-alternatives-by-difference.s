; Likewise where the test is a difference.
.input a, b, c, v[64]
.data x, first
        LOAD a
        AND #31
        STORE first
        STORE x
        LOAD c
        JMPN l
        LOAD b
        AND #7
        ADD #40
        STORE x
l:      LOAD x
        SUB first
        JMPZ done
        LOAD v[x]
done:   HALT
;; after layout
;: line 14: 2 moves [merge]
;: line 16: 5 rows [wiring gates branch]
;: line 17: 48 rows, 8 entries [packed-table]
;: line 18: 3 moves [merge]
