.input n
.data v[n] ;! error E013 expected a constant
LOAD v[100]
HALT
