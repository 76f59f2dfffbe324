.macro twin a, a ;! error E011 `a`
here: here: LOAD a ;! error E011 `here`
.endm
.macro twin ;! error E011 `twin`
.endm
HALT
