.data v[4], i, j
LOAD v[i * 2] ;! error E016 `i * 2`
LOAD v[i + j] ;! error E016 `i + j`
LOAD v[3 - i] ;! error E016 `3 - i`
LOAD v[-i] ;! error E016 `-i`
LOAD v[v[i]] ;! error E016 `v[i]`
LOAD i + 1 ;! error E016 `i + 1`
HALT
