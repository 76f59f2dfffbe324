; The list does not swallow the code.
;! fixable
;! run -> r=3
.data v[3] = {1, 2,
              3 ;! error E004 add `}`
LOAD v[2]
HALT
