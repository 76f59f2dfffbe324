INP ;! error E007 `.input x`
BRP on ;! error E007 `JGE #0, label`
on: OUT ;! error E007 `.output y`
.text ;! error E006 no sections
HALT
