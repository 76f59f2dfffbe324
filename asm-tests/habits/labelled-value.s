;! fixable
;! run -> r=3
        LOAD x
        ADD y
        HALT
x:      5 ;! error E007 `.data x = 5`
y:      -2 ;! error E007 `.data y = -2`
