.data m[2][3]
LOAD m[1] ;! error E013 `m[1]` is an array
LOAD m[1][2][0] ;! error E013 expected an array
LOAD m[0][3] ;! error E015 dimension 2 of `m[2][3]` ... `m[1][2]`
HALT
