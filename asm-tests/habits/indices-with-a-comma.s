;! fixable
;! run -> r=3
.data m[2][2] = {1, 2, 3, 4}
LOAD m[1, 0] ;! error E007 `LOAD m[1][0]`
HALT
