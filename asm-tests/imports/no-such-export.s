.import sum, "guest.wasm"
.import mean, "guest.wasm" ;! error E033 `guest.wasm` ... `mean`
CALL sum
CALL mean
HALT
