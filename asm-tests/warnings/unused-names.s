;! run a=0 -> r=1
.input a ;! warning W002 the input `a`
.data x ;! warning W002 the cell `x`
.data v[2] ;! warning W002 the array `v`
.const N = 1 ;! warning W002 the constant `N`
.macro spare p ;! warning W002 the macro `spare` ;! warning W002 the parameter `p`
.endm
LOAD #1
here: HALT ;! warning W002 the label `here`
