; A phi that differs from one of its words is the other, so the table has 8 elements.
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
        JEQ first, done
        LOAD v[x]
done:   HALT
;; after layout
;: line 14: 2 moves [merge]
;: line 15: 5 rows [wiring gates branch]
;: line 16: 48 rows, 8 entries [packed-table]
;: line 17: 3 moves [merge]
