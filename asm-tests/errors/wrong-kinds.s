.data x, v[2]
top: LOAD top ;! error E013 `top` is a label
ADD v ;! error E013 `v` is an array
ADD x[0] ;! error E013 expected an array
ADD #x ;! error E013 expected a constant
ADD v[top] ;! error E013 expected an index
JMPZ x ;! error E013 expected a label
JMPN 3 ;! error E013 expected a label
HALT
