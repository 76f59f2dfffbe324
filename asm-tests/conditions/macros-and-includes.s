;! run -> r=1
;! run --define=FAST=1 -> r=10
.const FAST = 0
        LOAD #0
        once
        HALT
.macro once
        step
  .if FAST > 1
        log
  .endif
.endm
.if FAST
  .include "fast.inc"
.else
  .macro step
        ADD #1
  .endm
.endif
.if FAST > 1
  .include "absent.inc"
  .macro log
        FROB undeclared
  .endm
.endif
