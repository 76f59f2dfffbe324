.if 0
.macro log
.endm
.endif
.macro twins
  .if 1
here:
  .endif
here:   ;! error E011 `here`
.endm
log ;! error E005 leaves out the macro `log`
twins
HALT
