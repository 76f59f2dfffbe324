.const N = 4
.data v[N] ;! related
LOAD v[N] ;! error E015 `v[0]` to `v[3]`
LOAD v[-1] ;! error E015 index -1
LOAD v[1 << 32] ;! error E015 index 4294967296
LOAD v[1 << 64] ;! error E015 any array
HALT
