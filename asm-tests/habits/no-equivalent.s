INP ;! error E007 `.input x`
JNZ on ;! error E007 `JMPZ skip`
on: OUT ;! error E007 `.output y`
.text ;! error E006 no sections
HALT
