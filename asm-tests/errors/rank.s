.width 8
.input v[2], i
.data  falls[3] = {1, 2}, m[2][2], stored[2], long[256]
RANK v ;! error E013 not a list of constants
RANK i ;! error E013 expected a list
RANK m ;! error E013 more than one dimension
RANK m[i] ;! error E013 a cell cannot choose
RANK falls ;! error E020 `falls[2]` is less than `falls[1]`
RANK stored ;! error E013 not a list of constants
STORE stored[1] ;! related
RANK long ;! error E017 a count of up to 256
HALT
