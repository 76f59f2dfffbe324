.input x ;! related
.data x ;! error E011 declared twice
LOAD x
HALT
