; Each use would declare `t` again, and a chain would give both the same address.
.macro m
.persist t ;! error E011 `t` is declared twice
.data t ;! related
STORE t
.endm
m
LOAD #1
m
HALT
