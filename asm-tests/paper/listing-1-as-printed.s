; The errors tell the paper's reader what to add.
;! fixable
;! run y=5 z=0 -> r=5
;! run y=5 z=3 -> r=6
;...
LOAD y ;! error E010 `.input y`
STORE x ;! error E010 `.data x` ... the first of 4 uses
LOAD z ;! error E010 `.input z`
JMPZ End
LOAD x ;branch 1
ADD one ;branch 1 ;! error E010 `.data one = 1`
STORE x ;branch 1
End:
LOAD x
HALT
