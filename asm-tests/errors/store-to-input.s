.input a, v[2] ;! related
LOAD a
STORE a ;! error E014 `a` is an input
STORE v[1] ;! error E014 `v` is an input
STORE v[a] ;! error E014 `v` is an input
HALT
