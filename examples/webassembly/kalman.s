; A Kalman filter in C, with floats. kalman.c is compiled to kalman.wasm.
;
; $ vramrun examples/webassembly/kalman.s --set measured=1.0,1.2,1.3,1.6
; state = [1.220988, 0.40110642]

.const  N = 4
.input  measured[N]: f32
.output state[2]: f32   ; the position and the speed
.import kalman, "kalman.wasm"

        CALL kalman, measured, #N, state
        HALT
