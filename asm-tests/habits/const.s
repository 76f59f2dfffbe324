;! fixable
;! run -> r=5
LOAD x
HALT
x: CONST 5 ;! error E007 `.data x = 5` ... `.const x = 5`
