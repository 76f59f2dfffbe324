; A function that the module imports is an error only if a run can reach it.
;! run -> r=42
.import ask, "guest.wasm"
        CALL ask, #0
        HALT
