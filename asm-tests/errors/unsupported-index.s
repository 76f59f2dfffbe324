.data v[4], i, j
LOAD v[i * j] ;! error E016 `i * j`
LOAD v[i / 2] ;! error E016 `i / 2`
LOAD v[i & 3] ;! error E016 `i & 3`
LOAD v[1 << i] ;! error E016 `1 << i`
LOAD v[~i] ;! error E016 `~i`
LOAD v[i < 2] ;! error E016 `i < 2`
LOAD v[v + 1] ;! error E016 `v + 1`
LOAD v[i << 31] ;! error E015 2147483648
LOAD i + 1 ;! error E016 `i + 1`
HALT
