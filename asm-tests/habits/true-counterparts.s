.input x
LOAD x
ASR #1 ;! error E007 write `SAR`
UDIV x ;! error E007 write `DIVU`
JNZ on ;! error E007 write `JMPNZ`
ADC x ;! error E007 no carry flag
on: CMP x ;! error E007 `JLT x, label`
BLO on ;! error E007 `JLTU x, label`
JEQ on ;! error E009 `JEQ x, label` ... `JEQ #0, label`
NEG x ;! error E009 works on the accumulator
.rept 4 ;! error E006 `.for i, 0, N`
.endr ;! error E006 `.endfor`
.ifdef FAST ;! error E006 `-D`
.incbin "t.bin" ;! error E006 file(
HALT
