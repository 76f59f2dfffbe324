;! run a=7 -> r=49
;! run a=0 -> aborted
.input  a: i8
.import square, "guest.wasm"
        CALL square, a  ;! traps
        HALT
