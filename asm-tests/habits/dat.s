;! fixable
;! run -> r=-5
LOAD x
STORE y
HALT
x DAT -5 ;! error E007 `.data x = -5`
y DAT ;! error E007 `.data y`
