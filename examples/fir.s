; A low-pass FIR filter over 16-bit samples, in Q15 fixed point: a tap of 32768 stands for 1.
; y[n] is the sum of taps[k] * x[n-k], rounded toward zero. Samples before x[0] count as 0.
;
; $ vramrun examples/fir.s --set x=1000,1000,1000,1000,1000,1000,1000,1000,0,0,0,0,0,0,0,0
; y = [-31, 31, 312, 687, 968, 1031, 1000, 1000, 1031, 968, 687, 312, 31, -31, 0, 0]

.const  SAMPLES = 16, TAPS = 7, ONE = 1 << 15
.input  x[SAMPLES]
.output y[SAMPLES]
.data   taps[TAPS] = {-1024, 2048, 9216, 12288, 9216, 2048, -1024}
.data   sum

.for n, 0, SAMPLES
        LOAD #0
        STORE sum
  .for k, 0, TAPS
        LOAD #k
        JGT #n, scale   ; decided when the object is built, at no cost
        LOAD x[n - k]
        MUL taps[k]
        ADD sum
        STORE sum
  .endfor
scale:  LOAD sum
        DIV #ONE
        STORE y[n]
.endfor
        HALT
