;! fixable
;! run -> r=1
LOAD #1
STORE x
STORE v[3]
HALT
x: SPACE ;! error E007 `.data x`
v: SPACE 4 ;! error E007 `.data v[4]`
