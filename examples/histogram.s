; Counts 32 bytes into 8 bins of equal size.
;
; $ vramrun examples/histogram.s --set bytes=text:Sphinx_of_black_quartz,JUDGE.123
; counts = [0, 5, 9, 18, 0, 0, 0, 0]

.const  SAMPLES = 32, BINS = 8
.input  bytes[SAMPLES]: u8
.output counts[BINS]: u6
.data   bin: u3         ; three bits cannot be out of range, so nothing checks it

.for i, 0, SAMPLES
        LOAD bytes[i]
        DIVU #256 / BINS
        STORE bin
        LOAD counts[bin]
        ADD #1
        STORE counts[bin]
.endfor
        HALT
