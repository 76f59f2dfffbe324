.width 16 ;! error E033 the width is set here
.import next, "guest.wasm"
CALL next
HALT
