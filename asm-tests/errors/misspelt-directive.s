;! fixable
;! run a=1 -> r=1
.inptu a ;! error E006 did you mean `.input`?
LOAD a
HALT
