; The interface of histogram.c.
.const  SAMPLES = 32
.input  bytes[SAMPLES]: u8
.output counts[8]: u6
.import histogram, "histogram.wasm"

        CALL histogram, bytes, #SAMPLES, counts
        HALT
