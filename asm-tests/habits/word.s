;! fixable
;! run -> r=11
LOAD x
ADD y
HALT
x: WORD 5 ;! error E007 `.data x = 5`
y: .word 6 ;! error E007 `.data y = 6`
