;! fixable
;! run -> r=3
LOAD v[2]
HALT
v: DW 1, 2, 3 ;! error E007 `.data v[3] = {1, 2, 3}`
