.input v[4]
.data  m[4]: u8, i
.init  v[0] = 1 ;! error E020 has no starting values
.init  m[i] = 1 ;! error E020 needs a constant index
.init  m[4] = 1 ;! error E015 out of range
.init  m[2] = {1, 2, 3} ;! error E020 `m` has 2 words from here on, but 3 values
.init  m[0] = {{1}} ;! error E020 takes no rows
.init  m[0] = 256 ;! error E017 does not fit
.init  i[0] = 1 ;! error E013 expected an array
.init  m = 1 ;! error E004 like `.init m[16] = {1, 2}`
HALT
